import type { Charge } from './store.ts'

/** Ten years, in seconds. */
const longestLife = 315_360_000

/** Small enough for sums to stay exact in JavaScript and in Lua. */
const largestAmount = 1e12

export function checkKey(key: string): void {
  if (typeof key !== 'string') throw new TypeError(`A store's key is text, not ${typeof key}`)
}

export function checkValue(value: string, ttl: number): void {
  if (typeof value !== 'string') throw new TypeError(`A store's value is text, not ${typeof value}`)
  checkLife('ttl', ttl)
}

export function checkCharge({ cost, limit, window, grant = 0 }: Charge): void {
  checkAmount('cost', cost)
  checkAmount('limit', limit)
  checkAmount('grant', grant)
  checkLife('window', window)
}

function checkLife(name: string, seconds: number): void {
  if (typeof seconds === 'number' && seconds > 0 && seconds <= longestLife) return
  throw new RangeError(`${name} must be above 0 seconds and at most ten years, not ${seconds}`)
}

function checkAmount(name: string, amount: number): void {
  if (Number.isInteger(amount) && amount >= 0 && amount <= largestAmount) return
  throw new RangeError(`${name} must be a whole number from 0 to 10^12, not ${amount}`)
}
