import { ValidationError } from 'dunder'
import { defaultMessages, defineRule, Rule, validator } from 'dunder/validation'
import { describe, expect, it, vi } from 'vitest'
import { z } from 'zod'

const run = (rules, input, options) => validator(rules, options).validateSync(input)

describe('a validator', () => {
  const rules = { email: 'required|email', age: [Rule.required(), Rule.between(18, 50)] }
  const signup = validator(rules)

  it('converts values, drops undeclared fields and leaves the input alone', async () => {
    const input = Object.freeze({ email: 'a@b.test', age: '25', admin: true })
    expect(await signup.validate(input)).toEqual({
      ok: true,
      data: { email: 'a@b.test', age: 25 },
      errors: {},
    })
  })

  it('gives results for each field', async () => {
    const { ok, data, errors, valid, isValid } = await signup.validate({ email: 'x', age: 30 })
    expect({ ok, data, errors, valid }).toEqual({
      ok: false,
      data: undefined,
      errors: { email: ['email must be an email address'] },
      valid: { age: 30 },
    })
    expect([isValid('email'), isValid('age')]).toEqual([false, true])
  })

  it('gives the data from parse, or rejects with a ValidationError', async () => {
    expect(await signup.parse({ email: 'a@b.test', age: 18 })).toEqual({
      email: 'a@b.test',
      age: 18,
    })
    const error = await signup.parse({ email: 'a@b.test' }).catch((thrown) => thrown)
    expect(error).toBeInstanceOf(ValidationError)
    expect(error).toMatchObject({ status: 422, errors: { age: ['age is required'] } })
  })

  it.each([[undefined], [null], ['text'], [[]], [new Map()]])('refuses %o as an input', (input) => {
    const { errors, isValid } = signup.validateSync(input)
    expect(errors).toEqual({ input: ['The input must be an object'] })
    expect(isValid('email')).toBe(false)
  })

  it('refuses undeclared fields at every level in strict mode', () => {
    const input = { a: { b: 1, c: 1 }, '{rule}': 1, ['x'.repeat(101)]: 1 }
    expect(run({ a: { b: 'integer' } }, input, { strict: true }).errors).toEqual({
      'a.c': ['a.c is not an allowed field'],
      '{rule}': ['{rule} is not an allowed field'],
      ['x'.repeat(100)]: [`${'x'.repeat(100)} is not an allowed field`],
    })
  })

  it('reads nothing from a prototype, and writes nothing to one', () => {
    expect(run({ constructor: 'required', toString: 'string' }, {}).errors).toEqual({
      constructor: ['constructor is required'],
    })
    const { errors } = run({}, JSON.parse('{"__proto__":1}'), { strict: true })
    expect(Object.keys(errors)).toEqual(['__proto__'])
  })

  it('lists every broken rule, but stops at a wrong kind or too great a length', () => {
    const rules = { a: 'minLength:3|maxLength:4|alpha' }
    expect(run(rules, { a: '1' }).errors.a).toEqual([
      'a must have at least 3 characters',
      'a must have only letters',
    ])
    expect(run(rules, { a: '12345' }).errors.a).toEqual(['a must have at most 4 characters'])
    expect(run({ a: 'min:1|integer' }, { a: 'x' }).errors.a).toEqual(['a must be an integer'])
    expect(run({ a: 'minLength:1' }, { a: 1 }).errors.a).toEqual(['a must be text'])
  })

  it('is a synchronous Standard Schema until a rule waits', async () => {
    const standard = (rule) => validator({ a: rule })['~standard'].validate({ a: 1 })
    expect(standard(['integer', () => null])).toEqual({ value: { a: 1 } })
    expect(standard('min:2')).toEqual({
      issues: [{ message: 'a must be at least 2', path: ['a'] }],
    })
    await expect(standard(async () => null)).resolves.toEqual({ value: { a: 1 } })
    expect(() => run({ a: () => Promise.reject(new Error()) }, {})).toThrow('await validate()')
  })
})

describe('an empty value', () => {
  const absent = Symbol('absent')
  const refused = Symbol('refused')

  it.each([
    ['integer', [absent, absent, absent]],
    ['minLength:8', [absent, absent, absent]],
    ['string|maxLength:9', [absent, absent, '']],
    ['nullable|string', [absent, null, null]],
    ['required|nullable|integer', [refused, null, null]],
    ['present|integer', [refused, null, null]],
    ['present|string', [refused, null, '']],
    ['required|integer|default:5', [5, 5, 5]],
    ['boolean|fallback:false', [false, false, false]],
    [
      [Rule.nullable(), Rule.fallback('x')],
      ['x', null, 'x'],
    ],
  ])('under %j is settled as the manual says', (rules, expected) => {
    const outcomes = [undefined, null, ''].map((a) => {
      const { ok, data } = run({ a: rules }, { a })
      return ok ? ('a' in data ? data.a : absent) : refused
    })
    expect(outcomes).toEqual(expected)
  })

  it('is not 0, "0" or false', () => {
    const rules = { a: Rule.default('x'), b: Rule.default('x'), c: Rule.default('x') }
    expect(run(rules, { a: 0, b: '0', c: false }).data).toEqual({ a: 0, b: '0', c: false })
  })

  it('gets a default of its own each time', () => {
    let count = 0
    const form = validator({ tags: Rule.default([]), n: Rule.default(() => ++count) })
    form.validateSync({}).data.tags.push('leak')
    expect(form.validateSync({}).data).toEqual({ tags: [], n: 2 })
  })
})

describe('nesting', () => {
  const invoice = validator({
    to: ['required', { city: 'required|string', zip: 'digit' }],
    lines: ['required|maxSize:3', Rule.each({ n: 'required|integer', again: 'same:n' })],
    grid: Rule.each(Rule.each('nullable|integer')),
  })

  it('converts and trims objects and lists at every level', () => {
    const input = { to: { city: 'Oslo', x: 1 }, lines: [{ n: '1', again: 1 }], grid: [['1', null]] }
    expect(invoice.validateSync(input).data).toEqual({
      to: { city: 'Oslo' },
      lines: [{ n: 1, again: 1 }],
      grid: [[1, null]],
    })
  })

  it('names errors by their path', () => {
    const input = { to: 'Oslo', lines: [{ n: 1, again: 2 }, null, 3], grid: [[1, 'x']] }
    const { errors, isValid } = invoice.validateSync(input)
    expect(errors).toEqual({
      to: ['to must be an object'],
      'lines.0.again': ['lines.0.again must match n'],
      'lines.1': ['lines.1 is required'],
      'lines.2': ['lines.2 must be an object'],
      'grid.0.1': ['grid.0.1 must be an integer'],
    })
    expect(['lines', 'to.city', 'lines.0.n'].map(isValid)).toEqual([false, false, true])
  })

  it('takes a lone value as a list only when asked to', () => {
    expect(run({ a: Rule.each('integer', { single: true }) }, { a: '1' }).data).toEqual({ a: [1] })
    expect(run({ a: Rule.each('integer') }, { a: '1' }).errors).toEqual({ a: ['a must be a list'] })
  })

  it('takes another validator or any Standard Schema as a rule', async () => {
    const order = validator({
      lines: Rule.each(validator({ n: 'required|integer' })),
      name: z.string().transform(async (name) => name.trim()),
    })
    expect(await order.parse({ lines: [{ n: '1' }], name: ' a ' })).toEqual({
      lines: [{ n: 1 }],
      name: 'a',
    })
    const { errors } = await order.validate({ lines: [{}], name: 1 })
    expect(Object.keys(errors)).toEqual(['lines.0.n', 'name'])
  })
})

describe('a closure', () => {
  it('gets the converted value, the path, the object around it and the scope', async () => {
    const closure = vi.fn()
    await validator({ a: { n: ['integer', closure] } }).validate({ a: { n: '1', m: 2 } }, 'scope')
    expect(closure.mock.calls).toEqual([[1, 'a.n', { n: '1', m: 2 }, 'scope']])
  })

  it.each([
    [null, undefined],
    [true, undefined],
    ['No {field} here', ['No {field} here']],
    [false, ['a is not valid']],
    [0, ['a is not valid']],
  ])('that answers %j, now or later, gives %j', async (answer, messages) => {
    // biome-ignore lint/suspicious/noThenProperty: a query builder is such an object
    const thenable = () => ({ then: (resolve) => resolve(answer) })
    for (const closure of [() => answer, async () => answer, thenable]) {
      expect((await validator({ a: closure }).validate({ a: 1 })).errors.a).toEqual(messages)
    }
  })

  it('is not reached by a value that has failed, or whose contents have', async () => {
    const closure = vi.fn()
    const form = validator({
      a: [closure, 'integer'],
      b: [async () => 'first', closure],
      c: [Rule.each(async () => 'item'), closure],
    })
    const { errors } = await form.validate({ a: 'x', b: 1, c: [1] })
    expect(Object.keys(errors)).toEqual(['a', 'b', 'c.0'])
    expect(closure).not.toHaveBeenCalled()
  })

  it('judges a missing value only when it is the whole rule', () => {
    const refuse = () => 'needed'
    expect(run({ a: refuse, b: ['string', refuse] }, {}).errors).toEqual({ a: ['needed'] })
  })

  it('that throws is not mistaken for a verdict', async () => {
    const form = validator({ a: Rule.callback(() => Promise.reject(new Error('down'))) })
    await expect(form.validate({ a: 1 })).rejects.toThrow('down')
  })
})

describe('messages', () => {
  it('come from the rule, then the field, then the catalogue', () => {
    const messages = { ...defaultMessages, required: '{field} manque', 'b.required': 'B!' }
    const rules = { a: Rule.required('{field} broke {rule}'), b: 'required', c: 'required' }
    expect(run(rules, {}, { messages, labels: { c: 'Le nom' } }).errors).toEqual({
      a: ['a broke required'],
      b: ['B!'],
      c: ['Le nom manque'],
    })
  })

  it('can name arguments, items of a list, and a rule as it was written', () => {
    const options = { messages: { 'a.*.inArray': '{field}: {values}' }, labels: { 'a.*': 'Tag' } }
    const rules = { a: Rule.each(Rule.inArray(['x', 'y'])), b: Rule.between(1, 2, '{min}-{max}') }
    expect(run(rules, { a: ['z'], b: 3 }, options).errors).toEqual({
      'a.0': ['Tag: x, y'],
      b: ['1-2'],
    })
  })

  it('are those of isString for what is not text', () => {
    const rules = { a: [Rule.minLength(3, 'short'), Rule.isString('text')] }
    expect(run(rules, { a: 1 }).errors.a).toEqual(['text'])
  })

  it('say what was measured', () => {
    const messages = [1, 'a', [0]].map((a) => run({ a: Rule.min(2) }, { a }).errors.a[0])
    expect(messages).toEqual([
      'a must be at least 2',
      'a must have at least 2 characters',
      'a must have at least 2 items',
    ])
  })

  it('can be chosen for each request', () => {
    const catalogues = { nb: { required: '{field} mangler' } }
    const form = validator({ a: 'required' }, { messages: (scope) => catalogues[scope?.language] })
    expect(form.validateSync({}, { language: 'nb' }).errors.a).toEqual(['a mangler'])
    expect(form.validateSync({}).errors.a).toEqual(['a is required'])
  })
})

describe('a named rule', () => {
  const multipleOf = defineRule({
    name: 'multipleOf',
    check: (value, { args }) => value % Number(args[0]) === 0,
    message: '{field} must be a multiple of {args}',
  })

  it('works in a string, as a builder and through Rule.for', () => {
    const rules = { a: 'multipleOf:5', b: multipleOf(2), c: Rule.for(multipleOf, [3], 'no') }
    expect(run(rules, { a: 5, b: 2, c: 3 }, { rules: [multipleOf] }).ok).toBe(true)
    expect(run(rules, { a: 1, b: 1, c: 1 }, { rules: [multipleOf] }).errors).toEqual({
      a: ['a must be a multiple of 5'],
      b: ['b must be a multiple of 2'],
      c: ['no'],
    })
  })

  it('belongs only to the validators that list it', () => {
    expect(() => validator({ a: 'multipleOf:5' })).toThrow('"multipleOf" is not a rule')
  })

  it('fails unless it answers true', async () => {
    const forgetful = defineRule({ name: 'forgetful', check: async () => {} })
    const { errors } = await validator({ a: forgetful() }).validate({ a: 1 })
    expect(errors).toEqual({ a: ['a is not valid'] })
  })

  it('needs a name that a string can hold', () => {
    expect(() => defineRule({ name: 'a|b', check: () => true })).toThrow('must be one word')
  })
})

describe('a mistake in the rules', () => {
  it.each([
    ['requird', 'Bad rules for a: "requird" is not a rule; did you mean "required"?'],
    ['emial', 'did you mean "email"?'],
    ['MinLen:3', 'did you mean "minLength"?'],
    ['toString', '"toString" is not a rule'],
    ['zzzzzz', 'add your own with defineRule'],
    ['min:abc', 'Bad rules for a: min: min must be a number, not "abc"'],
    ['min', 'min must be a number, but is missing'],
    ['minLength:-1', 'a whole number, 0 or more'],
    ['required:1', 'it takes no arguments'],
    ['anyOf:', 'values must be a list'],
    ['ip:5', 'one of 0, 4, 6'],
    ['regex:(', 'regex: Invalid regular expression'],
    ['integer|default:x', '"x" is not a number value'],
    ['email|max:255', 'max is for number values and email for text values; try maxLength'],
    ['array|boolean', 'array is for list values and boolean for boolean values'],
    ['each:integer', 'use Rule.each'],
    [Rule.between(5, 1), 'min is 5, which is more than max'],
    [Rule.email('Bad address'), 'rejectDomains must be a list'],
    [Rule.integer('Bad number'), 'sign must be one of'],
    [Rule.minLength(1, 2), 'must be text'],
    [Rule.required, 'call it: Rule.required()'],
    [undefined, 'undefined is not a rule'],
    [Rule.each({ b: 'emial' }), 'Bad rules for a.*.b:'],
    [{ 'b.*.c': 'email' }, 'with Rule.each'],
    [{ ['__proto__']: 'email' }, 'cannot be named __proto__'],
    ['csrf', "needs the validator's csrf option"],
    ['unique:users,email', "needs the validator's database option"],
    ['fileType:image/png', "needs the validator's detectType option"],
    ['path:readable', "needs the validator's canAccess option"],
  ])('such as %j is a TypeError when the validator is built', (rules, message) => {
    expect(() => validator({ a: rules })).toThrow(TypeError)
    expect(() => validator({ a: rules })).toThrow(message)
  })

  it('is found by Rule.for at once, and can be avoided with Rule.isRule', () => {
    expect(() => Rule.for('not_equl')).toThrow('did you mean "not_equal"?')
    const names = ['required', 'not_equal', 'nope', 'constructor']
    expect(names.map(Rule.isRule)).toEqual([true, true, false, false])
  })
})

describe('limits', () => {
  const list = (length, item) => Array(length).fill(item)

  it('report 100 errors, and then stop', () => {
    const errorsOf = (length) => run({ a: Rule.each('integer') }, { a: list(length, 'x') }).errors
    expect(Object.keys(errorsOf(100))).toHaveLength(100)
    for (const length of [101, 100_000]) {
      expect(Object.keys(errorsOf(length))).toHaveLength(101)
      expect(errorsOf(length).input).toEqual(['Checking stopped after 100 errors'])
    }
  })

  it('call no field valid once checking has stopped', () => {
    const rules = { a: 'required', b: 'required', c: () => 'never reached' }
    expect(run(rules, { c: 1 }, { limits: { errors: 1 } }).valid).toEqual({})
  })

  it('check 100,000 items over all lists', () => {
    const rules = { a: Rule.each('integer'), b: Rule.each('integer') }
    expect(run(rules, { a: list(99_999, 1), b: [1] }).ok).toBe(true)
    expect(run(rules, { a: list(99_999, 1), b: [1, 1] }).errors).toEqual({
      b: ['b is past the limit of 100000 items in one input'],
    })
  })

  it('must be known and positive', () => {
    expect(() => validator({}, { limits: { errors: 0 } })).toThrow(RangeError)
    expect(() => validator({}, { limits: { error: 5 } })).toThrow(RangeError)
  })
})
