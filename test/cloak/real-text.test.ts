import { createCloak, Detector, redact } from 'dunder/cloak'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'

// Text as logs, terminals and chat apps write it. Every value is made up.
const { cloak, uncloak } = createCloak({ detectors: Detector.all() })

/** `redact` and `cloak` must hide the same spans, and `cloak` must lose nothing. */
async function check(text, expected = text) {
  expect(redact(text)).toBe(expected)
  const cloaked = await cloak(text)
  expect(cloaked.replace(/\{\{([A-Z]+)_\w+\}\}/g, '[$1]')).toBe(expected)
  expect(await uncloak(cloaked)).toBe(text)
}

const stays = (text) => check(text)

describe('an IPv6 address with a port', () => {
  it.each([
    ['2001:db8::7:54321', '[IP]:54321'],
    ['2001:db8::7:443', '[IP]'],
    ['2001:db8:::443', '[IP]:443'],
    ['2001:db8:1:2:3:4:5:6:443', '[IP]:443'],
    ['/2001:db8:0:0:0:0:0:1:54321: reset', '/[IP]:54321: reset'],
    ['::ffff:203.0.113.7:54321', '[IP]:54321'],
    ['::1:54321', '[IP]:54321'],
    ['2001:db8::7:54321:error', '[IP]:54321:error'],
    ['2001:db8::7.54321 > 2001:db8::8.443', '[IP].54321 > [IP].443'],
    ['tcp[2001::7]:443 tcp[::1]:80', 'tcp[[IP]]:443 tcp[[IP]]:80'],
  ])('is found in %s', check)

  it.each([
    'items[1::2] rows[2000::10] f"{items[1::2]:5}"',
    '10:30:00 10:30:00:12345',
    'aa:bb:cc:dd:ee:01',
    '43:51:43:a1:b5:fc:8b:b7:10',
  ])('is not %s', stays)
})

describe('a value beside markup', () => {
  const values = [
    ['ada@example.com', '[EMAIL]'],
    ['+12025550143', '[PHONE]'],
    ['(202) 555-0143', '[PHONE]'],
    ['078-05-1120', '[SSN]'],
    ['4242 4242 4242 4242', '[CARD]'],
    ['4242424242424242', '[CARD]'],
    ['NL91ABNA0417164300', '[IBAN]'],
    ['203.0.113.7', '[IP]'],
    ['2001:db8::7', '[IP]'],
  ]

  it.each([
    ['\x1b[31m', '\x1b[0m'],
    ['INFO\x1b[1m\x1b[38;2;255;0;0m', '\x1b(B\x1b[m123'],
    ['\\u001b[31m', '\\u001b[0m'],
    ['\\\\u001B[31m', '\\\\u001B[0m'],
    ['\\x1b[31m', '\\033[0m'],
    ['#033[31m', '#033[0m'],
    ['^[[31m', '^[[0m'],
    ['"\\u003c', '\\u003e"'],
    ['"\\u003cb\\u003e', '\\u003c/b\\u003e"'],
    ['\\x22', '\\x22'],
    ['a\\n', '\\tb'],
    ['to _', '_ now'],
    ['use __', '__ now'],
    ['\\n**_', '_**\\n'],
    ['_', ' is mine_'],
  ])('is found between %j and %j', async (open, close) => {
    for (const [value, tag] of values) await check(open + value + close, open + tag + close)
  })

  it.each([
    ['"j\\u00f6rg\\u0040example.com"', '"[EMAIL]"'],
    ['"\\u002B1 202 555 0143"', '"[PHONE]"'],
    ['"4242\\u00a04242\\u00a04242\\u00a04242"', '"[CARD]"'],
    ['first_last@example.com _ada@example.com ada_@example.com', '[EMAIL] [EMAIL] [EMAIL]'],
    ['CORP\\bob@example.com \\f203.0.113.7', 'CORP\\[EMAIL] \\f[IP]'],
    ['\x1b[36mssn\x1b[0m=\x1b[33m078051120\x1b[0m', '\x1b[36mssn\x1b[0m=\x1b[33m[SSN]\x1b[0m'],
  ])('is read as it would be shown in %j', check)

  it.each([
    'img_4242424242424242_v2 order_2025550143 заказ_2025550143',
    'orderId: \x1b[33m2025550143\x1b[39m',
    '_Order_ 2025550143',
  ])('is not %j', stays)

  it('may be a listed word', () => {
    const detectors = Detector.words(['Bluebird', 'Zoë', 'CORP\\tom'], 'name')
    expect(redact('\x1b[1mBluebird\x1b[0m \\u003cZo\\u00eb\\u003e CORP\\tom', { detectors })).toBe(
      '\x1b[1m[NAME]\x1b[0m \\u003c[NAME]\\u003e [NAME]',
    )
  })

  it('leaves serialized JSON valid', () => {
    const noise = fc.constantFrom(...'\\"<>\n\t\x1b_öun ', '[31m', 'u003c')
    const piece = fc.oneof(noise, fc.constantFrom(...values.map(([value]) => value)))
    const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`
    fc.assert(
      fc.property(fc.array(piece), (pieces) => {
        const json = JSON.stringify(pieces.join('')).replace(/[<>+ö]/g, escaped)
        expect(JSON.parse(redact(json))).toBeTypeOf('string')
      }),
      { seed: 20_260_314, numRuns: 1000 },
    )
  })
})

describe('a phone number that is joined to its label', () => {
  it.each([
    ['Phone-202-555-0143', 'Phone-[PHONE]'],
    ['Phone-555-123-4567', 'Phone-[PHONE]'],
    ['phone2:2025550143', 'phone2:[PHONE]'],
    ['Phone 2:2025550143', 'Phone 2:[PHONE]'],
    ['homePhoneNumber2-202-555-0143', 'homePhoneNumber2-[PHONE]'],
    ['Tel(202) 555-0143', 'Tel[PHONE]'],
    ['fax2(202) 555-0143', 'fax2[PHONE]'],
    ['Tel2025550143 mobile_2025550143', 'Tel[PHONE] mobile_[PHONE]'],
  ])('is found in %s', check)

  it.each([
    'ORD-2025550143 Hotel-2025550143 phone-id-2025550143',
    'line2:2025550143 SKU2025550143',
    'call_1773480413',
  ])('is not %s', stays)
})

describe('a card', () => {
  it.each(['9792 7301 9582 6495', '6759730195828', '503873019582644', '5018 0000 0009'])(
    'may be %s',
    (number) => check(`card ${number}`, 'card [CARD]'),
  )

  it('is not a short number that merely starts with 6', () => stays('card 6011000000004'))
})

describe('an IBAN', () => {
  it.each([
    'MA83007780000123456789012345',
    'DE46  5007  0010  0123  4567  80',
    'DE46\t5007\t0010\t0123\t4567\t80',
    'DE 46 5007 0010 0123 4567 80',
    'de 46 50070010 0123456780',
    'GB 82 WEST 123456 98765432',
  ])('may be %j', (account) => check(`Pay ${account}  today`, 'Pay [IBAN]  today'))

  it('is not a phrase or an id in hex, whatever its check digits', () => {
    for (let digits = 10; digits < 100; digits++) {
      const text = `at ${digits} we meet in the hall a, at ${digits} 2026 03 14 09 26 53 12, be${digits}58a9643f423b`
      expect(redact(text, { detectors: Detector.iban() })).toBe(text)
    }
  })
})

describe('a UUID', () => {
  it.each([
    'be695899-6439-423b-ab3f-3541d5e94ee0',
    'req_3334b1d0-a373-4a7b-be99-09a87a626dd9',
    'abcdefab-4242-4242-4242-424200000000',
  ])('stays: %s', stays)

  it('stays, whatever its digits', () => {
    const text = fc.sample(fc.uuid(), { seed: 20_260_314, numRuns: 30_000 }).join(' ')
    expect(redact(text) === text).toBe(true)
  })
})
