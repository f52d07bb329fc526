import type { CloakDetector } from '../detect.ts'
import { scanner } from './scanner.ts'

const shape = /(?<![a-z\d])[a-z]{2}\d\d(?:[ -]?[a-z\d]){11,30}/gi

const countriesByLength: Record<number, string> = {
  15: 'NO',
  16: 'BE',
  18: 'DK FI FK FO GL NL SD',
  19: 'MK SI',
  20: 'AT BA EE KZ LT LU MN XK',
  21: 'CH HR LI LV',
  22: 'BG BH CR DE GB GE IE ME RS VA',
  23: 'AE GI IL IQ OM SO TL',
  24: 'AD CZ ES MD PK RO SA SE SK TN VG',
  25: 'LY PT ST',
  26: 'IS TR',
  27: 'BI DJ FR GR IT MC MR SM',
  28: 'AL AZ BY CY DO GT HN HU LB NI PL SV',
  29: 'BR EG PS QA UA',
  30: 'JO KW MU YE',
  31: 'MT SC',
  32: 'LC',
  33: 'RU',
}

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
    return end > 0 && !/\w/.test(text.charAt(end)) && checksOut(account) ? account : undefined
  })
}

function lengthIn(country: string): number {
  for (const length in countriesByLength) {
    if (countriesByLength[length]?.includes(country)) return Number(length)
  }
  return 0
}

// ISO 13616: with its first four characters moved to the end, the number is 1 modulo 97.
function checksOut(account: string): boolean {
  let remainder = 0
  for (const character of (account.slice(4) + account.slice(0, 4)).replace(/\W/g, '')) {
    const value = Number.parseInt(character, 36)
    remainder = (remainder * (value > 9 ? 100 : 10) + value) % 97
  }
  return remainder === 1
}
