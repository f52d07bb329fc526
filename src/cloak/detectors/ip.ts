import { parseStrictAddress } from '../../http/address.ts'
import type { CloakDetector } from '../detect.ts'
import { type Candidate, scanner, wordsBefore } from './scanner.ts'

const dotted = '\\d{1,3}(?:\\.\\d{1,3}){3}'
const v4 = `(?<!\\w|\\d\\.)${dotted}(?!\\w|\\.\\d)`
// It has room for a ninth group, which is a port. A port of five digits is no group at all.
const groups = '(?<!\\w|\\b[\\da-f]{1,4}:|::)(?:[\\da-f]{0,4}:){2,8}'
const v6 = `${groups}(?:${dotted}(?!\\w)|[\\da-f]{0,4}(?!\\w|::|:[\\da-f]{1,4}\\b))`
const shape = new RegExp(`${v4}|${v6}`, 'gi')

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
    if (!text.includes(':')) {
      return !isVersion(candidate) && parseStrictAddress(text) ? text : undefined
    }
    return [text, withoutPort(text)].find(
      (address) => !isCodeOrTime(address, candidate) && parseStrictAddress(address),
    )
  })
}

function isVersion(candidate: Candidate): boolean {
  return product.test(candidate.before) || versionLabel.test(wordsBefore(candidate))
}

// The last of a row of bytes, as in a key's fingerprint, is no port.
function withoutPort(text: string): string {
  return /^(?:\w\w:)+\w\w$/.test(text) ? text : text.replace(/:\d*$/, '')
}

// `Face::add`, `items[1::2]` and `10:30:00`.
function isCodeOrTime(text: string, candidate: Candidate): boolean {
  return isSlice(text, candidate) || !/\d/.test(text) || /^\d+:\d+:\d+$/.test(text)
}

// `tcp[2001::7]:443` and `tcp[::1]:443` differ from a slice only by their port.
function isSlice(text: string, { before, after }: Candidate): boolean {
  const isEndpoint = /^\]:\d/.test(after) && /^(?:\d{4}::|::1$)/.test(text)
  return !isEndpoint && /\w\[$/.test(before) && /^\d*::\d*$/.test(text)
}
