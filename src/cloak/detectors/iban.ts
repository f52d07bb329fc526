import type { CloakDetector } from '../detect.ts'
import { digitsOf, scanner } from './scanner.ts'

const shape = /(?<![a-z\d])[a-z]{2}[ \t-]{0,3}\d\d(?:[ \t-]{0,3}[a-z\d]){11,30}/gi

// The tests compare this table with that of `ibantools`.
const countriesByLength: Record<number, string> = {
  15: 'NO',
  16: 'BE',
  18: 'AX DK FI FK FO GL NL SD',
  19: 'MK SI',
  20: 'AT BA EE KZ LT LU MN XK',
  21: 'CH HR LI LV',
  22: 'BG BH CR DE GB GE IE ME RS VA',
  23: 'AE GI IL IQ OM SO TL',
  24: 'AD CZ ES MD PK RO SA SE SK TN VG',
  25: 'AO CV GW LY MZ PT ST',
  26: 'DZ IR IS TR',
  27: 'BI BL CF CG CM DJ FR GA GF GP GQ GR IT KM MC MF MG MQ MR NC PF PM RE SM TD TF WF YT',
  28: 'AL AZ BF BJ BY CI CY DO GT HN HU LB MA ML NE NI PL SN SV TG',
  29: 'BR EG PS QA UA',
  30: 'JO KW MU YE',
  31: 'MT SC',
  32: 'LC',
  33: 'RU',
}

// These countries' codes can start an id in hex, but their accounts have no letters.
const hexId = /^(?:AE|BA|BE|CF|DE|EE).*[a-z]/i

/**
 * Finds international bank account numbers: a country's length, with right check digits.
 *
 * @example
 * await cloak('Pay GB82 WEST 1234 5698 7654 32', [Detector.iban()]) // 'Pay {{IBAN_…_1}}'
 */
export function iban(): CloakDetector {
  return scanner('iban', shape, ({ text }) => {
    const length = lengthIn(text.slice(0, 2).toUpperCase())
    const characters = length ? [...text.matchAll(/\w/g)] : []
    const end = (characters[length - 1]?.index ?? -1) + 1
    const account = text.slice(0, end)
    if (end === 0 || /\w/.test(text.charAt(end))) return undefined
    return checksOut(account) && !hexId.test(account) && !isProse(account) ? account : undefined
  })
}

// "at 10" and "is 25" start as an account does, and 1 in 97 of such phrases has right check digits.
function isProse(account: string): boolean {
  if (/^\w{3}/.test(account)) return false
  const groups = account.split(/\W+/)
  const isMostlyDigits = digitsOf(account).length * 2 >= groups.join('').length
  const isInFours = groups.slice(2, -1).every(({ length }) => length % 4 === 0)
  return !(isMostlyDigits && (isInFours || /^[A-Z]{2}/.test(account)))
}

function lengthIn(country: string): number {
  for (const length in countriesByLength) {
    if (countriesByLength[length]?.includes(country)) return Number(length)
  }
  return 0
}

// ISO 13616: with its first four characters moved to the end, the number is 1 modulo 97.
function checksOut(account: string): boolean {
  const compact = account.replace(/\W/g, '')
  let remainder = 0
  for (const character of compact.slice(4) + compact.slice(0, 4)) {
    const value = Number.parseInt(character, 36)
    remainder = (remainder * (value > 9 ? 100 : 10) + value) % 97
  }
  return remainder === 1
}
