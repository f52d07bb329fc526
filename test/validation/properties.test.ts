import { Rule, validator } from 'dunder/validation'
import fc from 'fast-check'
import { expect, it } from 'vitest'

const names = Object.keys(Rule).filter(Rule.isRule)
const settings = { seed: 1, numRuns: 3000 }

const ruleString = fc
  .array(
    fc.tuple(
      fc.oneof({ weight: 9, arbitrary: fc.constantFrom(...names) }, fc.string()),
      fc.oneof(fc.constantFrom('', '', '', ':2', ':1,3', ':a', ':true'), fc.string()),
    ),
    { minLength: 1, maxLength: 2 },
  )
  .map((rules) => rules.map((rule) => rule.join('')).join('|'))

it('builds any rule string or names its mistake, and then judges any value', () => {
  let built = 0
  const anything = fc.anything({ withNullPrototype: true, withBigInt: true, withDate: true })
  const property = fc.property(ruleString, anything, anything, (rules, value, a) => {
    let form = null
    try {
      form = validator({ value: rules })
    } catch (error) {
      return error instanceof TypeError && error.message.startsWith('Bad rules for value: ')
    }
    built++
    const { ok, errors } = form.validateSync({ value, a })
    return ok === !errors.value
  })
  fc.assert(property, settings)
  expect(built).toBeGreaterThan(300)
})

it('agrees with the calendar about every date', () => {
  const form = validator({ day: 'date' })
  const parts = [fc.integer({ min: 1000, max: 9999 }), fc.nat(13), fc.nat(32)]
  const property = fc.property(...parts, (year, month, date) => {
    const day = [year, month, date].map((part) => String(part).padStart(2, '0')).join('-')
    const isReal = new Date(Date.UTC(year, month - 1, date)).toISOString().startsWith(day)
    return form.validateSync({ day }).ok === isReal
  })
  fc.assert(property, settings)
})

it('counts the length of any text in code points', () => {
  const property = fc.property(fc.string({ unit: 'binary', minLength: 1 }), fc.nat(12), (a, n) => {
    const { ok } = validator({ a: Rule.length(n) }).validateSync({ a })
    return ok === ([...a].length === n)
  })
  fc.assert(property, settings)
})

it('gives an integer back exactly, or refuses it', () => {
  const form = validator({ a: 'integer' })
  const property = fc.property(fc.bigInt({ min: -(2n ** 54n), max: 2n ** 54n }), (a) => {
    const { ok, data } = form.validateSync({ a: String(a) })
    return ok ? BigInt(data.a) === a : a >= 2n ** 53n || a <= -(2n ** 53n)
  })
  fc.assert(property, settings)
})
