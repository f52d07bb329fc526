import type { CloakDetector } from '../detect.ts'
import {
  type CountryCode,
  getCountryCallingCode,
  isSupportedCountry,
  type PhoneNumber,
  parsePhoneNumberFromString,
} from './phone-library.ts'
import { type Candidate, digitsOf, readingsOf, scanner, wordsBefore } from './scanner.ts'

/** A country's two-letter ISO code. */
export type Region = CountryCode

// The library judges numbers, but its own search is not used: it cannot weigh the words before a
// number, and parsing is costly enough to be kept for candidates that pass the tests below.
const international = '(?<!\\d)\\(?\\+ ?'
const national = '(?<![\\w+$€£¥]|\\w-|\\d[.:])\\(?'
// After a word that may be a label: `Phone-202…`, `phone2:202…`, `Tel(202)…` and `tel_202…`.
const afterWord = '(?<=[A-Za-z][ _]?\\d{0,2}[-.:]|[A-Za-z](?:_?(?=\\d{3})|\\d{0,2}(?=\\()))\\(?'
const digitGroups = '\\d{1,17}(?:[ ()./-]{1,3}\\d{1,13}){0,7}'
const shape = new RegExp(
  `(?=[\\d(+])(?:${international}|${national}|${afterWord})${digitGroups}`,
  'g',
)
const joinedToWord = /(?:\w-?|\d[.:])$/

// A label may be numbered, as in `phone2` or `Phone 2:`.
const phoneLabel =
  /\b(?:(?:tele|cell)?phones?|tel|mobile|cell|fax|call|text (?:me|us)|sms|whatsapp)(?:\W{1,4}(?:me|us|at|on|is|no|number)){0,3}(?:\d{1,2}| \d{1,2}(?=["']?[:=]))?\W{0,6}$/
// A label ends with its sentence or line: a signature may well follow the word "order".
const otherLabel =
  /(?:\b(?:order|invoice|ticket|serial|tracking|ref|reference|id|sku|isbn|account|transaction|build|version|timestamp|time|ts|exp|iat|(?:created|updated)(?: at)?|size|bytes|total|amount)\b(?: (?:is|no\.?|number)){0,2}[ :="'/#]{0,6}|#)$/

const date =
  /^(?:(?:19|20)\d\d([-/.])[01]?\d\1[0-3]?\d|\d\d?(?:([-/.])\d\d?\2|\/)(?:19|20)\d\d)(?!\d)/
const decimalOrVersion = /^\+?\d+\.\d+$|^\d{1,3}(?:\.\d{1,3}){3}$|\.\d\./
const northAmerican = /^\(?(?:011|(?:1\D{0,3})?\d{3}\D{0,3}\d{3}\D{0,3}\d{4}$)/

/**
 * Finds phone numbers: those of any country that start with `+`, and those of `region` as they are
 * dialled there. For several regions, list one detector for each.
 *
 * @example
 * await cloak('Ring 020 7946 0018', [Detector.phone('GB')]) // 'Ring {{PHONE_…_1}}'
 */
export function phone(region: Region = 'US'): CloakDetector {
  if (!isSupportedCountry(region)) {
    throw new RangeError(`Detector.phone(): "${region}" is not a region code such as 'US' or 'GB'`)
  }
  // These numbers are only ever grouped one way, which rules out most other digits at no cost.
  const nationalShape = getCountryCallingCode(region) === '1' ? northAmerican : /^/

  return scanner('phone', shape, (candidate) => {
    if (candidate.text.length < 7 || isInTable(candidate)) return undefined
    const isInternational = candidate.text.includes('+')
    const readings = readingsOf(candidate).filter(
      (text) => (isInternational || nationalShape.test(text)) && hasPhoneForm(text),
    )
    if (readings.length === 0) return undefined
    const words = wordsBefore(candidate)
    const isLabelled = phoneLabel.test(words)
    const isOther = otherLabel.test(words)
    const isJoined = !isInternational && joinedToWord.test(candidate.adjacent)
    if (isJoined && !isLabelled) return undefined

    let possible: string | undefined
    for (const text of readings) {
      // The metadata lags behind new ranges, so a number that is plainly meant needs only its length.
      const isMeant = isInternational || isLabelled || text.includes(')')
      if ((isOther && !isMeant) || (!isLabelled && decimalOrVersion.test(text))) continue
      const number = parsePhoneNumberFromString(
        (isInternational ? '+' : '') + digitsOf(text),
        region,
      )
      if (!number?.isPossible()) continue
      if (number.isValid() && (isMeant || isDialledAs(text, number))) return text
      // `call_1773480413` is an id, unless its digits are a valid number.
      if (isMeant && !(isJoined && /^\d+$/.test(text))) possible ??= text
    }
    return possible
  })
}

function hasPhoneForm(text: string): boolean {
  const { length } = digitsOf(text)
  const isBalanced = text.includes('(') === text.includes(')')
  return length >= 7 && length <= 17 && isBalanced && !date.test(text)
}

// A row of small numbers holds something that could be dialled at nearly every position.
function isInTable({ text, before }: Candidate): boolean {
  return /^\d{1,4} /.test(text) && /(?:^|\s)\d{1,4} \d{1,4} $/.test(before.slice(-11))
}

// Where a trunk prefix such as 0 is always written, digits without it are some other number.
function isDialledAs(text: string, number: PhoneNumber): boolean {
  if (digitsOf(text).length > number.nationalNumber.length) return true
  const shortest = number.format('NATIONAL', { nationalPrefix: false })
  const hasFormat = shortest !== number.nationalNumber
  return hasFormat && digitsOf(shortest) === number.nationalNumber
}
