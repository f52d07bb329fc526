import type { CloakDetector } from '../detect.ts'
import { digitsOf, readingsOf, scanner } from './scanner.ts'

const shape = /(?<!\w|\d[-.])[2-689]\d{3}(?:\d{8,15}|(?:[ .-]{1,3}\d{1,8}){1,4})/g
const grouping = /^\d{4,19}(?:\D+\d{4,8})*(?:\D+\d{1,3})?$/

// The tests compare this table with that of `credit-card-type`.
const issuers: Record<string, [prefix: RegExp, lengths: number[]]> = {
  visa: [/^4/, [13, 16, 18, 19]],
  mastercard: [/^(?:5[1-5]|222[1-9]|22[3-9]|2[3-6]|27[01]|2720)/, [16]],
  americanExpress: [/^3[47]/, [15]],
  dinersClub: [/^3(?:0[0-59]|[689])/, [14, 16, 19]],
  jcb: [/^35(?:2[89]|[3-8])/, [16, 17, 18, 19]],
  mir: [/^220[0-4]/, [16, 17, 18, 19]],
  troy: [/^9792/, [16]],
  shortMaestro: [/^(?:5018|5020|5038|5893|6304|6759|676[1-3])/, [12, 13, 14, 15]],
  // Also Maestro, RuPay and others that share these ranges.
  discoverAndUnionPay: [/^(?:5[06-9]|6|81[0-6]|817[01])/, [16, 17, 18, 19]],
}

/**
 * Finds payment card numbers: an issuer's prefix and length, with a right Luhn check digit.
 *
 * @example
 * await cloak('Charge 4242 4242 4242 4242', [Detector.card()]) // 'Charge {{CARD_…_1}}'
 */
export function card(): CloakDetector {
  return scanner('card', shape, (candidate) => readingsOf(candidate).find(isCard))
}

function isCard(text: string): boolean {
  if (text.length < 12) return false
  const digits = digitsOf(text)
  const isIssued = Object.values(issuers).some(
    ([prefix, lengths]) => lengths.includes(digits.length) && prefix.test(digits),
  )
  return isIssued && passesLuhn(digits) && grouping.test(text)
}

function passesLuhn(digits: string): boolean {
  let sum = 0
  for (let place = 0; place < digits.length; place++) {
    const value = Number(digits[digits.length - 1 - place]) * (1 + (place % 2))
    sum += value > 9 ? value - 9 : value
  }
  return sum % 10 === 0
}
