import { Rule, validator } from 'dunder/validation'
import { describe, expect, it } from 'vitest'

const v4 = '3f2b8c1e-9d4a-4f6b-8a1c-2e5d7f9b0c3a'
const v7 = '018f2b8c-9d4a-7f6b-8a1c-2e5d7f9b0c3a'
const huge = '9007199254740993'

/** An accepted value that comes out as another. */
const becomes = (sent, kept) => ({ becomes: [sent, kept] })

// Each row: the rules, values they accept, values they refuse.
// biome-ignore format: a table
const strings = [
  ['required', [0, '0', false, 'a', [0], {}], [undefined, null, '', ' \n', []]],
  ['present', ['', null, 0, []], [undefined]],
  ['string', ['a', '', ' '], [1, true, ['a'], {}]],
  ['integer', [-3, 0, 2 ** 53 - 1, becomes('25', 25), becomes('-007', -7)], [1.5, '1.0', '1e3', '0x10', ' 1', true, [1], huge, 2 ** 53, Number.NaN]],
  ['integer:positive', [1], [0, -1]],
  ['numeric', [1.5, becomes('-.5', -0.5), becomes('1e3', 1000)], ['1,5', 'Infinity', '1e999', huge, Number.POSITIVE_INFINITY, '.', ' ']],
  ['decimal:2', [10, 19.99, -0.07, becomes('1.50', 1.5)], [1.005, '1.500', '1e-7', 1e-7, 'a']],
  ['decimal:0', [3], [3.1]],
  ['boolean', [true, false, becomes(1, true), becomes('0', false), becomes('true', true), becomes('False', false)], ['yes', 2]],
  ['bool', [becomes('1', true)], ['no']],
  ['alpha', ['abC'], ['a b', 'a1', 'é', 'a\n']],
  ['alphaNum', ['a1'], ['a_1', 12]],
  ['hex', ['00fF'], ['0x1f', 'g']],
  ['email', ['a@example.com', "o'neil+x@a-b.example.co.uk"], ['a@b', 'a..b@example.com', '.a@example.com', 'a@-b.com', 'a@b.com\n', 'a@bücher.de', 'a@1.2.3.4', ['a@b.com']]],
  ['email:a.test,b.test', ['x@c.test'], ['x@a.test', 'x@b.test']],
  ['url', ['https://example.com/wiki/Help:', 'http://localhost:3000', 'http://[::1]', 'https://example.com./', 'http://my_app:80', 'http://192.0.2.1', 'https://ada:pw@3m.example', 'https://a.test/?to=https://b.test'], ['http://example,com', 'http://example..com', 'http://.com', 'https://https://example.com', 'https://example.com:', 'http://-a.test', 'http://*.a.test', 'http://192.168.1', 'http://0x7f.1', 'http://[::1::]', 'http://.']],
  ['url:true', ['https://例え。テスト/', 'https://b%C3%BCcher.de'], ['http://example，com', 'http://a%2Cb.test', 'http://a。。test']],
  ['url:false,false', ['file:///a', 'mongodb://one,two/db', 'urn:a:'], ['ftp://example,com', 'wss://.com', 'app://é']],
  ['username', ['प्रिया', 'สมศักดิ์', 'jose\u0301'], ['\u0301\u0301\u0301', '\u093fab', 'ab1\u0301', 'admin\u034f', 'admin\ufe0f', 'ab\u3164']],
  ['slug', ['a', 'my-post-2'], ['My-post', 'a--b', '-a', 'a-', 'a b']],
  ['uuid', [v4, v7, v4.toUpperCase(), '00000000-0000-0000-0000-000000000000'], [v4.slice(1), `{${v4}}`]],
  ['uuid:7', [v7], [v4]],
  ['date', ['2026-02-28', '2024-02-29', '2000-02-29', '2026-12-31T23:59', '2026-01-01 10:00:00.5+05:30'], ['2026-02-30', '1900-02-29', '2026-04-31', '2026-13-01', '2026-1-1', '2026-01-01T24:00', '2026-01-01x', 'tomorrow']],
  ['array', [[], [1]], ['[1]', 'a', {}]],
  ['array:2', [[1, 2]], [[], [1, 2, 3]]],
  ['min:3', [3, becomes('10', 10)], [2.9, 'abcd', [1, 2, 3]]],
  ['max:-1.5', [-1.5], [-1]],
  ['max:9|integer', [becomes('9', 9)], ['10', '1.5']],
  ['minLength:2', ['ab', '😀😀'], ['😀', 12]],
  ['maxLength:2', ['😀😀', ''], ['abc', '😀😀a']],
  ['length:1', ['😀', 'é'], ['ab']],
  ['integer|length:4', [2026, becomes('0042', 42)], [42]],
  ['digit|min:1', [7, becomes('07', 7)], ['0', '+1']],
  ['string|decimal:2|min:0', ['1.50'], [1.5, '1.505', '-1', 'a']],
  ['is:a,b', ['a,b'], ['a']],
  ['boolean|is:true', [true, becomes('1', true)], [false]],
  ['anyOf:a, b', ['a', 'b'], ['c', 'A', ['a'], 'constructor']],
  ['anyOf:1,2', [becomes(1, '1')], [3]],
  ['integer|anyOf:1,2', [1, becomes('02', 2)], [3]],
  ['startsWith:https://', ['https://a'], ['http://a']],
  ['endsWith:.pdf', ['a.pdf'], ['apdf']],
  ['required|regex:^(a|b){1,2}$', ['ab'], ['abc']],
  ['between:2,3', [2, 'abc'], [4, 'a']],
  ['keysExists:a,b', [{ a: 1, b: 2 }], [{ a: 1 }]],
  ['username:false,root,admin', ['ada'], ['Ada', 'admin']],
  ['filled', [0, '0', false], [null, '', ' ', []]],
  ['minlength:2|is_list:2', ['a,b'], ['ab']],
]

// biome-ignore format: a table
const builders = [
  [Rule.isString(), ['1'], [1]],
  [Rule.numeric(), [becomes('1.5', 1.5)], ['a']],
  [Rule.boolean(), [becomes('true', true), becomes('YES', true), becomes('on', true), becomes('no', false), becomes(0, false)], ['maybe', 2]],
  [Rule.integer(), [0, 1], [-1, '1.0']],
  [Rule.integer(null), [-1], [0.5]],
  [Rule.integer('negative'), [-1], [0]],
  [Rule.digit(), ['007'], ['-1', '1.5', ' 1']],
  [Rule.isFloat(), [0.5, 1, becomes('1.0', 1)], ['1', '1e5', '1.5e3', -0.5]],
  [Rule.isFloat('any'), [-0.5], ['a']],
  [Rule.decimal('positive'), [becomes('0.125', 0.125)], ['0.0', '12']],
  [Rule.alphanumeric(), ['aB3'], ['a-b']],
  [Rule.alphabet(), ['aB'], ['a3']],
  [Rule.email(['Spam.test']), ['a@notspam.test'], ['a@spam.test', 'a@mail.SPAM.test']],
  [Rule.email(['bücher.test'], true), ['a@münchen.de'], ['a@bücher.test', 'a@xn--bcher-kva.test', 'a@ｂücher.test', 'a@b.com/x', 'a@b%2ecom', 'a']],
  [Rule.url(), ['https://example.com/é?q#f', 'HTTP://[::1]:80'], ['example.com', 'ftp://a.com', 'https:a.com', 'https:///a', 'http://a b', 'http://a\\b', 'https://bücher.de', 'https://b%C3%BCcher.de', 'http://a:99999']],
  [Rule.url(true, false), ['https://bücher.de', 'ftp://a.com', 'mailto:a@b.com'], ['JavaScript://a/%0aalert(1)', 'data:text/html,x', 'a:', '/a']],
  [Rule.json(), ['{"a":1}', '0'], ['{a:1}', { a: 1 }]],
  [Rule.isArray(), [[1], becomes('[1]', [1])], ['{}', '[', 1, '[{"__proto__":1}]']],
  [Rule.binary(), ['0101'], ['0b01', '2']],
  [Rule.binary(false), ['0b01', '1'], ['text']],
  [Rule.binary(false, true), ['a text'], ['a\0']],
  [Rule.hexadecimal(), ['aF0'], [['a']]],
  [Rule.min(3), [3, 'abc', [1, 2, 3], becomes('5', 5), '005'], [2, 'ab', [1], '002', true, {}]],
  [Rule.max(100), ['a'.repeat(100)], [101, '101', huge, '1e999']],
  [[Rule.isString(), Rule.min(3)], ['002'], ['99']],
  [[Rule.alphanumeric(), Rule.min(3)], ['99', 'abc'], ['002', 'ab']],
  [[Rule.isArray(), Rule.max(1)], [becomes('[1]', [1])], ['[1,2]']],
  [[Rule.max(5), Rule.inArray(['1', '9'], true)], ['1'], ['9']],
  [Rule.fixed(2), [2, 'ab', [0, 0]], ['22']],
  [Rule.between(18, 50), [18, 50, becomes('25', 25)], [17, '51', 'abc']],
  [Rule.between(), [1, 100], [0, 101]],
  [Rule.length(2), ['12'], ['a', 12]],
  [[Rule.minLength(2), Rule.maxLength(3)], ['99'], ['9', '9999']],
  [Rule.limit(2), [becomes('2.0', 2)], ['ab', 3]],
  [[Rule.minLimit(1), Rule.maxLimit(2)], [1, 2], [0, 3, 'a']],
  [Rule.size(1), [[0]], [[], 'a']],
  [[Rule.minSize(1), Rule.maxSize(2)], [[0, 0]], [[], [0, 0, 0]]],
  [Rule.latitude(), [-90, 51.50735091, becomes('+1.5', 1.5)], [90.1, 'N']],
  [Rule.lat(true), [1.123456], [1.1234567, '+1.5', '01.5']],
  [Rule.longitude(false, 2), [180, -0.12], [-0.127, 181]],
  [Rule.lng(), [-180], [-180.5]],
  [Rule.latLng(), ['51.5074,-0.1278', '0, 180'], ['91,0', '0,181', '1', '1,', '1,2,3']],
  [Rule.latLng(true, 1), ['1.5,2'], ['1.55,2']],
  [Rule.ip(), ['192.0.2.1', '2001:db8::1'], ['127.1', '0x7f.0.0.1', '010.0.0.1', '1.2.3.256', '::1%eth0', '192.0.2.1:80']],
  [Rule.ip(4), ['192.0.2.1'], ['::1']],
  [Rule.ip(6), ['::ffff:192.0.2.1'], ['192.0.2.1']],
  [Rule.uuid(), [v4], [v7, v4.replace('-8a', '-1a')]],
  [Rule.phone(), ['+1 (202) 555-0143', '1'.repeat(15)], ['555-0143', '1'.repeat(16), '202555014x', '20255+50143']],
  [Rule.phone(3, 4), ['112'], ['11']],
  [Rule.path(), ['/var/a b', 'C:\\a', '\\\\host\\share'], ['a/b', 'C:a', '/a\0']],
  [Rule.scheme(), ['mailto:a', 'git+ssh://a'], ['a.com', '1a:b']],
  [Rule.scheme('https'), ['HTTPS://a'], ['http://a', 'httpsx://a']],
  [Rule.isValue(1), [1], ['1', true]],
  [['integer', Rule.isValue(1)], [becomes('1', 1)], [2]],
  [Rule.isValue(false), [false], [0]],
  [Rule.regex('^\\p{L}+$'), ['é'], ['1']],
  [Rule.regex('^a\\-b$'), ['a-b'], ['ab']],
  [Rule.regex(/^a/gi), ['A', 'A'], ['b']],
  [Rule.inArray([0, 'a']), [0, 'a', becomes('0', 0)], [false, 'b']],
  [Rule.inArray([1], true), [1], ['1']],
  [Rule.isList(2), ['a, b'], ['a, ,', ['a', 'b']]],
  [Rule.keyExists(['a', 'toString']), [{ a: null }], [{ b: 1 }, 'a']],
  [Rule.keysExists(['a', 'b']), [{ a: 1, b: 1, c: 1 }], [{ a: 1 }]],
  [Rule.keysExists(['a'], true), [{ a: 1 }], [{ a: 1, b: 1 }]],
  [Rule.username(), ['Ada', 'a.b-c_1', 'żółw', '李小龍', 'a'.repeat(64)], ['ab', 'a'.repeat(65), 'ADA', '123', 'a b', '-ab', 'ab.', 'a--b', 'a__b', 'a..b']],
  [Rule.username(true, ['Admin']), ['admin2'], ['admin', 'aDmin', 'ａdmin']],
  [[Rule.slug(), Rule.startsWith('a'), Rule.endsWith('z')], ['a-z'], ['a-b', 'b-z', 'a z']],
  [Rule.date(), ['2030-12-31'], ['2030-11-31']],
  [Rule.callback((value) => value % 2), [1], [2]],
  [Rule.for('minlength', [2]), ['ab'], ['a']],
  [Rule.for('integer', null), [1], [-1]],
  [Rule.for('in_array', ['a', 'b']), ['b'], ['c']],
  [Rule.for('in_array', [[1], true]), [1], ['1']],
]

const titleOf = (rules) =>
  [rules]
    .flat()
    .map((rule) => (typeof rule === 'string' ? rule : `Rule.${rule.name}(${rule.args})`))
    .join(' and ')

describe.each([...strings, ...builders].map((row) => [titleOf(row[0]), ...row]))(
  '%s',
  (_, rules, accepted, refused) => {
    const check = (value) => validator({ value: rules }).validateSync({ value })

    it('accepts and converts what it should', () => {
      for (const entry of accepted) {
        const [sent, kept] = entry?.becomes ?? [entry, entry]
        expect(check(sent), String(sent)).toEqual({ ok: true, data: { value: kept }, errors: {} })
      }
    })

    it('refuses the rest, with a finished message', () => {
      for (const sent of refused) {
        expect(check(sent).errors.value?.[0], String(sent)).toMatch(/^value [^{}]+$/)
      }
    })
  },
)

describe('same and different', () => {
  const isOk = (rules, input) => validator({ a: rules }).validateSync(input).ok

  it.each([
    ['x', 'x', true],
    ['x', 'X', false],
    [1, '1', true],
    ['1e3', '1000', false],
    [['a', { b: 1 }], ['a', { b: 1 }], true],
    [['a'], 'a', false],
    [{ b: 1 }, { b: 1, c: 2 }, false],
    ['undefined', undefined, false],
  ])('compare %j with %j', (a, b, isSame) => {
    expect([isOk('same:b', { a, b }), isOk(Rule.equals('b'), { a, b })]).toEqual([isSame, isSame])
    expect([isOk('different:b', { a, b }), isOk(Rule.notEqual('b'), { a, b })]).toEqual([
      !isSame,
      !isSame,
    ])
  })

  it('compare by value in a field of numbers', () => {
    expect(isOk('numeric|same:b', { a: '1.0', b: '1' })).toBe(true)
  })

  it('do not let a confirmation be left out, unless both are', () => {
    expect([isOk('same:b', { b: 'secret' }), isOk('same:b', {})]).toEqual([false, true])
  })
})

describe('the limits of formats', () => {
  const label = (length) => 'a'.repeat(length)
  const domain = `${label(63)}.${label(63)}.`

  it.each([
    ['email', (n) => `${label(n)}@a.com`, 64],
    ['email', (n) => `a@${label(n)}.com`, 63],
    ['email', (n) => `${label(64)}@${domain}${label(n - 193)}`, 254],
    ['url', (n) => `https://a.com/${label(n - 14)}`, 8192],
    [Rule.isArray(), (n) => '['.repeat(n) + ']'.repeat(n), 32],
  ])('end exactly where the manual says (%#)', (rules, make, limit) => {
    const isOk = (value) => validator({ value: rules }).validateSync({ value }).ok
    expect([isOk(make(limit)), isOk(make(limit + 1))]).toEqual([true, false])
  })
})

describe('any rule', () => {
  const all = [...strings, ...builders].map(([rules]) => validator({ value: rules }))

  // A quadratic check would need hours for any one of these.
  it.each(['1', 'a', ' ', 'a-', 'a.', ', ', '😀', '(', '['])(
    'finishes on a million of "%s"',
    (unit) => {
      const value = `${unit.repeat(1_000_000)}\0!`
      const verdicts = all.map((rules) => rules.validateSync({ value }).ok)
      expect(verdicts).toContain(false)
    },
  )
})

it('has builders for a field that must be sent, and for an object with a message', () => {
  const checked = validator({
    note: Rule.present(),
    to: Rule.object({ city: 'required' }, 'Give an address'),
  })
  expect(checked.validateSync({ note: '', to: { city: 'Oslo' } }).ok).toBe(true)
  const { errors } = checked.validateSync({ to: 'Oslo' })
  expect([Object.keys(errors), errors.to]).toEqual([['note', 'to'], ['Give an address']])
})
