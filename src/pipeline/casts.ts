export interface CastTypes {
  integer: number
  number: number
  boolean: boolean
  string: string
}

const decimal = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i
const truths: unknown[] = [true, 1, '1', 'true', 'yes', 'on']
const falsehoods: unknown[] = [false, 0, '0', 'false', 'no', 'off']

function toNumber(value: unknown): number | undefined {
  // `Number` alone would read '', null and [] as 0.
  const number = typeof value === 'string' && decimal.test(value.trim()) ? Number(value) : value
  return Number.isFinite(number) ? (number as number) : undefined
}

/** Each gives `undefined` for a value that it cannot read. */
export const casts: { [Name in keyof CastTypes]: (value: unknown) => CastTypes[Name] | undefined } =
  {
    number: toNumber,
    integer(value) {
      const whole = Math.trunc(toNumber(value) ?? Number.NaN)
      // Adding zero turns -0 into 0.
      return Number.isSafeInteger(whole) ? whole + 0 : undefined
    },
    boolean(value) {
      const word = typeof value === 'string' ? value.trim().toLowerCase() : value
      if (truths.includes(word)) return true
      return falsehoods.includes(word) ? false : undefined
    },
    string(value) {
      const isScalar = ['string', 'number', 'bigint', 'boolean'].includes(typeof value)
      return isScalar ? String(value) : undefined
    },
  }
