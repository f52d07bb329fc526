import { readFileSync } from 'node:fs'
import { decodeText } from '../http/body.ts'
import { Failure } from './failure.ts'

/** Reads JSON as editors save it: UTF-8 or UTF-16, with or without a byte-order mark. */
export function readJson(path: string, shownAs: string): unknown {
  const bytes = readFileSync(path)
  // JSON starts with ASCII, so a zero byte gives away UTF-16 that has no mark.
  const charset = bytes[0] === 0 ? 'utf-16be' : bytes[1] === 0 ? 'utf-16le' : undefined
  let text: string
  try {
    text = decodeText(bytes, charset)
  } catch {
    throw new Failure(`${shownAs} is neither UTF-8 nor UTF-16. Save it as UTF-8.`)
  }
  try {
    return JSON.parse(text)
  } catch (error) {
    throw new Failure(`${shownAs} is not valid JSON: ${(error as Error).message}`)
  }
}
