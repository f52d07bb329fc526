import Ajv2020 from 'ajv/dist/2020.js'
import addFormats from 'ajv-formats'
import { Rule, validator } from 'dunder/validation'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'

// Ajv has no check for `idn-email`, so there the pattern alone has to agree.
const ajv = addFormats(new Ajv2020({ strict: false, formats: { 'idn-email': true } }))

/** Text made of one piece from each list. A list's first piece is right, and is the likeliest. */
const joined = (...lists) =>
  fc
    .tuple(...lists.map((list) => fc.oneof(fc.constant(list[0]), fc.constantFrom(...list))))
    .map((pieces) => pieces.join(''))
const mixOf = (...pieces) => fc.string({ unit: fc.constantFrom(...pieces), maxLength: 7 })

// biome-ignore format: a table
const samples = {
  url: joined(
    ['https://', 'HTTP://', 'ftp://', 'ws://', 'app://', 'mailto:', 'https:', 'https:///', 'javascript://', 'https://https://', ''],
    ['', 'ada:pw@', '@', 'é@'],
    ['example.com', 'localhost', 'a_b.test.', 'a,b', 'a..b', '.com', '-a.com', 'a-.com', 'bücher.de', '[::1]', '192.0.2.1', '192.0.2.256', '127.1', 'a.0x1', '1a', ''],
    ['', ':3000', ':65535', ':65536', ':', ':x'],
    ['', '/', '/café', '/a|b', '/{a}', '?a[]=1', '#a#b', '/100%', '/Help:', '/a b', '/a\\b', '/\n', '/😀', `/${'a'.repeat(8192)}`],
  ),
  email: joined(
    ['ada', 'josé', "o'neil+x", 'a.b', 'a..b', '.a', '"a b"', 'a'.repeat(64), 'a'.repeat(65), ''],
    ['@', '@@', ''],
    ['example', 'münchen', 'a-b', '-a', 'a_b', 'a.b', '[192.0.2.1]', 'a'.repeat(63), 'a'.repeat(64), 'abcdefghi.'.repeat(25).concat('a')],
    ['.com', '.c', '.4', '.c4', '.рф', '.com.', '.com\n', ''],
  ),
  date: joined(
    ['2030', '2024', '2000', '1900', '030'],
    ['-12-31', '-02-28', '-02-29', '-02-30', '-04-31', '-13-01', '-1-1'],
    ['', 'T09:30', ' 09:30', 't09:30:00', 'T23:59:60', 'T24:00', 'T09:30:00.123', 'T09:30:00.1234567890'],
    ['', 'Z', 'z', '+05:30', '+0530', '+05'],
  ),
  uuid: joined(['', 'urn:uuid:'], ['3f2b8c1e-9d4a-'], ['4', '7', 'g'], ['f6b-'], ['8', '1'], ['a1c-2e5d7f9b0c3A']),
  ip: fc.oneof(fc.ipV4(), fc.ipV4Extended(), fc.ipV6(), mixOf('1', 'ffff', ':', '::', '1:2:3:', '1.2.3.4', '00000', '%a')),
  name: mixOf('a', 'a', 'B', '1', '.', '-', '_', 'प्रि', '\u0301', '\u034f', '𠮷', ' '),
  text: mixOf('a', 'A', '1', '0', '-', ',', ' ', '+', '(', ':', '/', '\\', '\n', '😀'),
  phone: mixOf('1', '23', '456', ' ', '+', '(', ')', '-', 'x'),
  number: fc.oneof(fc.integer({ min: -200, max: 200 }), fc.double({ min: -200, max: 200, noNaN: true })),
}

const cases = [
  ...['url', Rule.url(true), Rule.url(false, false), Rule.url(true, false)].map((a) => [a, 'url']),
  ...['email', Rule.email([], true), 'email|maxLength:20'].map((a) => [a, 'email']),
  ['date', 'date'],
  ...['uuid', 'uuid:7'].map((a) => [a, 'uuid']),
  ...['ip', 'ip:4', 'ip:6'].map((a) => [a, 'ip']),
  ...['username', 'username:false'].map((a) => [a, 'name']),
  ...['alpha', 'alphaNum', 'hex', 'digit', 'slug', 'binary', 'isList:2'].map((a) => [a, 'text']),
  ...['scheme', 'scheme:a', 'path', 'startsWith:+', 'endsWith:('].map((a) => [a, 'text']),
  ...['string|min:2|max:4', 'length:3', 'filled|maxLength:3'].map((a) => [a, 'text']),
  ['phone:3,6', 'phone'],
  ...['float', 'integer:positive', 'latitude', Rule.between(1, 50)].map((a) => [a, 'number']),
]

function compile(rules) {
  const form = validator({ a: rules })
  const { input, output } = form['~standard'].jsonSchema
  const [maySend, mayComeOut] = [input, output].map((side) =>
    ajv.compile(side({ target: 'draft-2020-12' })),
  )
  return { form, maySend, mayComeOut }
}

describe('a rule and its JSON Schema', () => {
  it.each(cases)('agree under %j about any %s', (rules, sample) => {
    const { form, maySend, mayComeOut } = compile(rules)
    const verdicts = new Set()
    // Blank text counts as nothing sent, which is a matter for the rules of presence.
    const values = samples[sample].filter((a) => String(a).trim() !== '')
    const property = fc.property(values, (a) => {
      const { ok, data } = form.validateSync({ a })
      verdicts.add(ok)
      return ok === maySend({ a }) && (!ok || mayComeOut(data))
    })
    fc.assert(property, { seed: 1, numRuns: 1500 })
    expect(verdicts.size).toBe(2)
  })

  it.each([
    [Rule.email([], true), 'josé@example.com', false],
    ['email', 'ada@example.c', false],
    ['url', 'ftp://example.com/a.txt', false],
    ['url', 'https://example.com/café', true],
    ['url', 'https://example.com/a|b?c={d}', true],
    ['date', '2030-12-31T09:30', true],
    ['date', '2016-12-31T23:59:60Z', false],
    ['filled|string', '', false],
    ['filled|array', [], false],
    ['filled|present|string', null, false],
    ['filled|string', undefined, true],
    [Rule.regex('^a\\-b$'), 'a-b', true],
  ])('agree under %j about %j', (rules, a, expected) => {
    const { form, maySend } = compile(rules)
    expect([form.validateSync({ a }).ok, maySend({ a })]).toEqual([expected, expected])
  })

  it.each([
    ['maxLength:3', 'maxLength:3'],
    ['length:3', 'length:3'],
    ['between', Rule.between(2, 3)],
    ['min beside a rule for text', ['maxLength:9', Rule.min(3)]],
  ])('agree about what comes out of %s, with line breaks and numerals', (_, rules) => {
    const { form, mayComeOut } = compile(rules)
    const inputs = fc.sample(mixOf('a', '0', '3', ' ', '\r\n', '\r'), { seed: 1, numRuns: 1500 })
    const passed = inputs.map((a) => form.validateSync({ a })).filter(({ ok }) => ok)
    expect(passed.length).toBeGreaterThan(100)
    expect(passed.filter(({ data }) => !mayComeOut(data))).toEqual([])
  })

  it('has no Unicode classes in OpenAPI 3.0, whose patterns would read them as letters', () => {
    const { input } = validator({ a: 'username' })['~standard'].jsonSchema
    const expected = { type: 'string', minLength: 3, maxLength: 64 }
    expect(input({ target: 'openapi-3.0' }).properties.a).toEqual(expected)
  })
})
