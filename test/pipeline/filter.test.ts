import { filter, filters } from 'dunder/pipeline'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'

const upTo = (last) => Array.from({ length: last }, (_, index) => index + 1)
const isEven = (n) => n % 2 === 0

describe('filter', () => {
  const sizes = [4, 14, 17, 22, '40', 31]
  const large = filter()
    .and(Number.isInteger)
    .and((n) => n > 10)
    .and(isEven)

  it('keeps what meets every predicate, and lists the rest', () => {
    expect(large.partition(sizes)).toEqual({ kept: [14, 22], rejected: [4, 17, '40', 31] })
  })

  it('is a plain predicate', () => {
    expect(sizes.filter(large)).toEqual([14, 22])
    expect(sizes.filter(large.not())).toEqual([4, 17, '40', 31])
  })

  it('joins and and or from left to right', () => {
    expect(large.or(() => true).select(sizes)).toEqual(sizes)
    expect(
      filter()
        .and(isEven)
        .or((n) => n === 3 || n === 7)
        .and((n) => n > 5)
        .select(upTo(9)),
    ).toEqual([6, 7, 8])
  })

  it('passes everything when empty, but not when it starts with or', () => {
    expect(filter().select([1, 2])).toEqual([1, 2])
    expect(filter().or(isEven).select([1, 2])).toEqual([2])
  })

  it('transforms and casts before it tests, and reports rejects as they came', () => {
    const trimmed = filter().transform((text) => text.trim())
    expect(trimmed.select([' tea ', 'jam '])).toEqual(['tea', 'jam'])
    expect(trimmed.as('integer').select([' 61 ', ' 9020 '])).toEqual([61, 9020])
    expect(trimmed.as('integer').and(isEven).partition([' 2', ' 3', 'x'])).toEqual({
      kept: [2],
      rejected: [' 3', 'x'],
    })
  })

  it.each([
    [
      'integer',
      ['7', 7.9, '-0.5', '1e3', 2 ** 53 - 1],
      [7, 7, 0, 1000, 2 ** 53 - 1],
      ['', '7px', '0x10', null, true, 2 ** 53],
    ],
    ['number', [' 1.5 ', '.5', -2], [1.5, 0.5, -2], ['', '1e999', Number.NaN, [], undefined]],
    ['boolean', ['Yes', 'off', 1, false], [true, false, true, false], ['', 'maybe', 2, null]],
    ['string', [1, true, 5n, ''], ['1', 'true', '5', ''], [null, undefined, {}, []]],
  ])('casts to %s', (type, readable, kept, rejected) => {
    expect(
      filter()
        .as(type)
        .partition([...readable, ...rejected]),
    ).toEqual({ kept, rejected })
  })

  it('never passes an item that it could not cast', () => {
    const even = filter().as('integer').and(isEven)
    expect([even('x'), even.not()('x'), even.or(() => true)('x')]).toEqual([false, false, false])
  })

  it('casts anything to the type or rejects it', () => {
    const fits = {
      integer: Number.isSafeInteger,
      number: Number.isFinite,
      boolean: (value) => typeof value === 'boolean',
      string: (value) => typeof value === 'string',
    }
    const values = fc.oneof(fc.anything(), fc.stringMatching(/^[-+.e\d ]*$/))
    const property = fc.property(fc.constantFrom(...Object.keys(fits)), values, (type, value) =>
      filter().as(type).select([value]).every(fits[type]),
    )
    fc.assert(property, { seed: 7, numRuns: 1000 })
  })

  it.each([
    [() => filter().and(async () => false)(1), "A filter's and() cannot wait for a promise"],
    [() => filter().or('even'), 'or() takes a function, not string'],
    [() => large.transform(String), "transform() must come before the filter's predicates"],
    [() => filter().as('constructor'), 'as() has no type "constructor"'],
  ])('refuses a mistake (%#)', (act, message) => {
    expect(act).toThrow(message)
  })
})

describe('named filters', () => {
  const numbers = filters()
    .define('even', (empty) => empty.and(isEven))
    .define({ large: (empty) => empty.and((n) => n > 6), tiny: () => filter().and((n) => n < 2) })

  it('applies one, or its opposite', () => {
    expect(numbers.get('large').select(upTo(8))).toEqual([7, 8])
    expect(numbers.get('!even').select(upTo(5))).toEqual([1, 3, 5])
  })

  it('applies all or any of several', () => {
    expect(numbers.all('even', '!large').partition(upTo(8))).toEqual({
      kept: [2, 4, 6],
      rejected: [1, 3, 5, 7, 8],
    })
    expect(numbers.any('tiny', 'large').select(upTo(8))).toEqual([1, 7, 8])
    expect([numbers.all().select([1]), numbers.any().select([1])]).toEqual([[1], []])
  })

  it('extends a filter in a new set', () => {
    const extended = numbers
      .extend('even', (even) => even.and((n) => n > 8))
      .extend('even', (even) => even.or((n) => n < 4))
    expect(extended.get('even').select(upTo(12))).toEqual([1, 2, 3, 10, 12])
    expect(numbers.get('even').select(upTo(4))).toEqual([2, 4])
  })

  it('negates with another prefix', () => {
    const worded = numbers.negateWith('not_')
    expect(worded.get('not_large').select([6, 7])).toEqual([6])
    expect(['not_even', 'even', '!even', 'toString'].map(worded.has)).toEqual([
      true,
      true,
      false,
      false,
    ])
  })

  it('hands transformed items from one filter to the next', () => {
    const words = filters().define({
      trimmed: (empty) => empty.transform((word) => word.trim()),
      short: (empty) => empty.and((word) => word.length < 3),
    })
    expect(words.all('trimmed', 'short').select([' ab ', 'abc'])).toEqual(['ab'])
    expect(words.any('short', 'trimmed').select([' a', ' abc'])).toEqual([' a', 'abc'])
  })

  it.each([
    [() => numbers.get('!odd'), 'There is no filter named "odd". The names: even, large, tiny.'],
    [() => numbers.extend('odd', (odd) => odd), 'There is no filter named "odd"'],
    [() => numbers.define('even', (empty) => empty), 'The filter "even" exists. Use extend().'],
    [() => numbers.define('odd', () => {}), 'The definition of "odd" must return the filter'],
    [() => numbers.define('!odd', (empty) => empty), 'starts with "!", which negates'],
    [() => numbers.negateWith('e'), 'The filter "even" starts with "e"'],
    [() => numbers.negateWith(''), 'a prefix that is not empty'],
  ])('refuses a mistake (%#)', (act, message) => {
    expect(act).toThrow(message)
  })
})
