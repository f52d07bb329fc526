import { checkLimit, type Limits } from './limits.ts'
import { splitPairs } from './split-pairs.ts'

/** Reads a URL-encoded form that is text already. `decode` turns the bytes of escapes into text. */
export function readPairs(
  encoded: string,
  limits: Limits,
  decode: (bytes: Uint8Array) => string,
): [string, string][] {
  let runs = 0
  // A run goes on through ASCII, as in Shift_JIS an escape can be the first half of a character.
  const decodeRun = (run: string): string => {
    // Only raw non-ASCII text can split a field into many runs, and each one costs a decoder.
    checkLimit(limits, 'fields', ++runs / 10)
    return decode(bytesOfEscapes(run)).slice(1)
  }
  // In slices, as replacing millions of pluses at once takes thirty times their size.
  const unescaped = (part: string): string =>
    part.replace(/\+.{0,4096}/gs, withSpaces).replace(/%[ -~]*/g, decodeRun)
  return splitPairs(encoded, limits).map(([key, value]) => [unescaped(key), unescaped(value)])
}

function withSpaces(text: string): string {
  return text.split('+').join(' ')
}

/** The bytes follow a space, which keeps the first ones from being taken for a byte-order mark. */
function bytesOfEscapes(run: string): Uint8Array {
  const bytes = new Uint8Array(run.length + 1).fill(32, 0, 1)
  let size = 1
  for (let at = 0; at < run.length; at++) {
    const byte = run[at] === '%' ? hexAt(run, at + 1) * 16 + hexAt(run, at + 2) : Number.NaN
    bytes[size++] = byte >= 0 ? byte : run.charCodeAt(at)
    if (byte >= 0) at += 2
  }
  return bytes.subarray(0, size)
}

function hexAt(text: string, at: number): number {
  return Number.parseInt(text.charAt(at), 16)
}
