import { defaultMessages, Rule, validator } from 'dunder/validation'
import { describe, expect, it } from 'vitest'

/** The converted value, or the messages. */
function outcome(rules, a, options) {
  const { ok, data, errors } = validator({ a: rules }, options).validateSync({ a })
  return ok ? data.a : { errors: Object.values(errors).flat() }
}
const refused = (...errors) => ({ errors })

describe('min and max beside string', () => {
  it.each([
    ['string|min:8', '99', refused('a must have at least 8 characters')],
    ['min:8|string', 'correct horse', 'correct horse'],
    ['string|max:255', 'hello', 'hello'],
    ['string|max:3', '999', '999'],
    ['string|max:3', '', ''],
    ['string|min:2|max:3', 'abcd', refused('a must have at most 3 characters')],
    ['string|email|max:7', 'ada@a.test', refused('a must have at most 7 characters')],
    [[Rule.isString(), 'min:3'], 'abc', 'abc'],
    ['string|numeric|min:8', '9', '9'],
    ['string|digit|max:100', '101', refused('a must be at most 100')],
  ])('under %j, judge %j', (rules, sent, expected) => {
    expect(outcome(rules, sent)).toEqual(expected)
  })

  it('refuse a bound that cannot be a length', () => {
    expect(() => validator({ a: 'string|min:0.5' })).toThrow('min must be a whole number')
  })
})

describe('a number as people type it', () => {
  const rules = [
    ...['numeric', 'integer', 'float', 'decimal:2', 'min:1', 'limit:1', 'latitude', 'digit|min:1'],
    ...['string|decimal:2', Rule.decimal(), Rule.maxLimit(2000)],
  ]

  it.each(rules)('is told of its space or its comma under %j', (rule) => {
    for (const sent of ['12.50 ', ' 12', '12\n', '1\u202f250']) {
      expect(outcome(rule, sent)).toEqual(refused('a must be a number with no spaces'))
    }
    for (const sent of ['12,50', '1,250', '1.250,00', '-0,5 ']) {
      expect(outcome(rule, sent)).toEqual(
        refused('a must be a number with no comma; any decimals follow a point'),
      )
    }
  })

  it('is not told so where they are not the cause', () => {
    for (const sent of ['one, two', ',', ' ', 'e e']) {
      expect(outcome('numeric', sent)).toEqual(refused('a must be a number'))
    }
  })

  it('is not measured as text for the sake of a space', () => {
    expect(outcome(Rule.between(18, 120), '25 ')).toBe(25)
    expect(outcome(Rule.max(100), '500 ')).toEqual(refused('a must be at most 100'))
    expect(outcome(Rule.between(10, 20), '12,50').errors[0]).toContain('no comma')
  })

  it.each([
    [{ numeric: 'general' }, 'general'],
    [{ ...defaultMessages, numeric: 'general' }, 'general'],
    [{ numeric: 'general', numberComma: 'exact' }, 'exact'],
    [{ numberComma: 'exact', 'a.numberComma': 'mine' }, 'mine'],
    [defaultMessages, 'a must be a number with no comma; any decimals follow a point'],
  ])('keeps the message that the app wrote (%#)', (messages, expected) => {
    expect(outcome('numeric', '1,5', { messages })).toEqual(refused(expected))
  })

  it('has no notation in JSON', () => {
    expect(outcome('float', JSON.parse('20.0'))).toBe(20)
    expect(outcome(Rule.decimal(), JSON.parse('20.0'))).toBe(20)
    expect(outcome(Rule.lat(true, 7), 0.0000001)).toBe(1e-7)
  })
})

describe('a name that is sent twice', () => {
  const repeated = refused('a must be one value, but was sent more than once')

  it.each([
    ['boolean', ['0', '1'], true],
    ['boolean', ['true', 'false'], true],
    ['boolean', ['', '1'], true],
    [Rule.boolean(), ['0', 'on'], true],
    ['required|boolean|is:1', ['0', '1'], true],
    ['boolean', ['1', '1'], repeated],
    ['boolean', ['0', '0'], repeated],
    ['boolean', ['0', '1', '1'], repeated],
    ['boolean', ['x', '1'], repeated],
    ['boolean', [false, true], refused('a must be true or false')],
    [Rule.each('boolean'), ['0', '1'], [false, true]],
    [Rule.each('boolean', { single: true }), ['0', '1'], [false, true]],
    ['integer', ['1', '2'], repeated],
    ['email', ['a@a.test', 'b@a.test'], repeated],
    ['file', [new File([], 'a'), new File([], 'b')], repeated],
  ])('under %j, as %j', (rules, sent, expected) => {
    expect(outcome(rules, sent)).toEqual(expected)
  })
})

describe('a line break', () => {
  const sent = 'abcd\r\nefghi'

  it.each([
    ...['maxLength:10', 'length:10', 'string|max:10', 'string|between:1,10', 'fixed:10'],
    ...[Rule.max(10), Rule.between(10, 10), [['minLength:1', Rule.max(10)]]],
  ])('is one character under %j, and the text comes out within the bound', (rules) => {
    expect(outcome(rules, sent)).toBe('abcd\nefghi')
    expect(outcome(rules, `${sent}j`).errors).toHaveLength(1)
  })

  it.each(['minLength:11', 'string|min:11', Rule.min(11)])('is not two under %j', (rules) => {
    expect(outcome(rules, sent)).toEqual(refused('a must have at least 11 characters'))
  })

  it('stays as it was sent in text that fits anyway', () => {
    expect(outcome('maxLength:11', sent)).toBe(sent)
    expect(outcome('maxLength:4', '😀\r\n😀')).toBe('😀\r\n😀')
  })
})

describe('filled', () => {
  const empty = refused('a must not be empty')

  it.each(['filled', 'filled|string', Rule.filled()])('as %j leaves out what is absent', (a) => {
    expect(validator({ a }).validateSync({})).toEqual({ ok: true, data: {}, errors: {} })
    for (const sent of [null, '', ' \n', []]) expect(outcome(a, sent)).toEqual(empty)
    expect(outcome(a, '0')).toBe('0')
  })

  it.each([
    ['filled', 0, 0],
    ['filled', false, false],
    ['filled|nullable', null, null],
    ['filled|nullable', '', null],
    ['filled|nullable', ' ', empty],
    ['filled|default:x', undefined, 'x'],
    ['filled|default:x', '', empty],
    ['filled|present', undefined, refused('a must be present')],
    ['filled|present', null, empty],
    [Rule.filled('Say something'), '', refused('Say something')],
  ])('under %j, settles %j', (rules, sent, expected) => {
    expect(outcome(rules, sent)).toEqual(expected)
  })
})
