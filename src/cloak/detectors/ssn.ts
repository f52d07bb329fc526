import type { CloakDetector } from '../detect.ts'
import { digitsOf, scanner, wordsBefore } from './scanner.ts'

const shape = /(?<!\w|\d[-.])\d{3}([ .-]?)\d\d\1\d{4}(?!\w|[-.]\d)/g
const issued = /^(?!000|666|9)\d{3}(?!00)\d\d(?!0000)/
const taxpayer = /^9\d\d(?:5\d|6[0-5]|7\d|8[0-8]|9[0-24-9])/
const label = /\b(?:ssns?|itin|social security)\d?\b\D{0,20}$/

/**
 * Finds US Social Security numbers, and the taxpayer numbers (ITINs) that stand in for them.
 * Nine digits with no separators count only after a label such as "SSN".
 *
 * @example
 * await cloak('Mine is 078-05-1120', [Detector.ssn()]) // 'Mine is {{SSN_…_1}}'
 */
export function ssn(): CloakDetector {
  return scanner('ssn', shape, (candidate) => {
    const { text } = candidate
    const digits = digitsOf(text)
    const standsOut = text !== digits && !/\w-$/.test(candidate.adjacent)
    const isPlausible = standsOut && (issued.test(digits) || taxpayer.test(digits))
    return isPlausible || label.test(wordsBefore(candidate)) ? text : undefined
  })
}
