import { parseStrictAddress } from '../../http/address.ts'
import type { CloakDetector } from '../detect.ts'
import { type Candidate, scanner, wordsBefore } from './scanner.ts'

const shape =
  /(?<!\w|\d\.)\d{1,3}(?:\.\d{1,3}){3}(?!\w|\.\d)|(?<!\w|\b[\da-f]{1,4}:|::)(?:[\da-f]{0,4}:){2,8}(?:\d{1,3}(?:\.\d{1,3}){3}|[\da-f]{0,4})(?!\w|:[\da-f:])/gi

const versionLabel = /\b(?:v|ver|version|release|build|firmware|section)\W{0,4}$/
// As a user agent has it: `Chrome/120.0.0.0`.
const product = /(?:^|[\s"])[A-Z][A-Za-z]+\/$/

/**
 * Finds IPv4 and IPv6 addresses. Four numbers that are labelled as a version are left alone.
 *
 * @example
 * await cloak('Login from 203.0.113.7', [Detector.ip()]) // 'Login from {{IP_…_1}}'
 */
export function ip(): CloakDetector {
  return scanner('ip', shape, (candidate) => {
    // A single colon at the end is the sentence's.
    const text = candidate.text.replace(/(?<!:):$/, '')
    const isOther = text.includes(':') ? isCodeOrTime(text, candidate) : isVersion(candidate)
    return !isOther && parseStrictAddress(text) ? text : undefined
  })
}

function isVersion(candidate: Candidate): boolean {
  return product.test(candidate.before) || versionLabel.test(wordsBefore(candidate))
}

// `Face::add`, `items[1::2]` and `10:30:00`.
function isCodeOrTime(text: string, { before }: Candidate): boolean {
  const isSlice = /\w\[$/.test(before) && /^\d*::\d*$/.test(text)
  return isSlice || !/\d/.test(text) || /^\d+:\d+:\d+$/.test(text)
}
