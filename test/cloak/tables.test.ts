import cardTypes from 'credit-card-type'
import { Detector, redact } from 'dunder/cloak'
import { countrySpecs } from 'ibantools'
import { expect, it } from 'vitest'

// The detectors keep small tables of their own. These tests fail when a library learns of more.

function cardOf(prefix, length) {
  const body = `${prefix}`.padEnd(length - 1, '0')
  const doubled = [...body].reverse().map((digit, place) => digit * (2 - (place % 2)))
  const sum = [...doubled.join('')].reduce((total, digit) => total + Number(digit), 0)
  return body + ((10 - (sum % 10)) % 10)
}

function ibanOf(country, length) {
  const account = '1234567890'.repeat(3).slice(0, length - 4)
  const letters = [...country].map((letter) => Number.parseInt(letter, 36)).join('')
  const check = 98n - (BigInt(`${account}${letters}00`) % 97n)
  return `${country}${`${check}`.padStart(2, '0')}${account}`
}

/** What the library accepts in a card field, but is more often some other number in free text. */
const isLeftOut = ({ type, prefix, length }) =>
  // Its short Maestro and UnionPay numbers take in nearly all that starts with 5 or 6.
  (['maestro', 'unionpay'].includes(type) && length < 16) ||
  // A time in microseconds starts with 1800 in January 2027.
  (type === 'jcb' && [1800, 2131].includes(prefix)) ||
  // These are inside Visa's range, and are found at Visa's lengths.
  (type === 'maestro' && prefix === 493698 && length === 17)

it('finds every prefix and length that credit-card-type knows', () => {
  const kinds = Object.values(cardTypes.types).flatMap((type) => {
    const { patterns, lengths } = cardTypes.getTypeInfo(type)
    return patterns.flat().flatMap((prefix) => lengths.map((length) => ({ type, prefix, length })))
  })
  const isMissed = ({ prefix, length }) =>
    redact(cardOf(prefix, length), { detectors: Detector.card() }) !== '[CARD]'
  expect(kinds.length).toBeGreaterThan(500)
  expect(kinds.filter((kind) => !isLeftOut(kind) && isMissed(kind))).toEqual([])
})

it('finds the IBANs of each country at the length that ibantools gives, and at no other', () => {
  const lengths = Array.from({ length: 20 }, (_, index) => 15 + index)
  const found = {}
  const expected = {}
  for (const [country, { chars }] of Object.entries(countrySpecs)) {
    expected[country] = chars ? [chars] : []
    found[country] = lengths.filter(
      (length) => redact(ibanOf(country, length), { detectors: Detector.iban() }) === '[IBAN]',
    )
  }
  expect(found.MA).toEqual([28])
  expect(found).toEqual(expected)
})

it('agrees with ibantools that the countries which look like hex have no letters', () => {
  for (const country of ['AE', 'BA', 'BE', 'CF', 'DE', 'EE']) {
    expect(countrySpecs[country].bban_regexp).not.toContain('A-Z')
  }
})
