import { longestDelay } from '../primitives/timers.ts'
import type { DownloadOptions } from './types.ts'

/** Throws for a programmer's mistake, before any file is opened. */
export function checkOptions({ size, chunkSize, delay, headers }: DownloadOptions): void {
  if (size !== undefined) checkBytes('size', size, 0)
  if (chunkSize !== undefined) checkBytes('chunkSize', chunkSize, 1)
  if (delay !== undefined && !(delay >= 0 && delay <= longestDelay)) {
    throw new RangeError(`download: delay must be 0 to ${longestDelay} milliseconds, not ${delay}`)
  }
  const given = new Headers(headers)
  for (const name of ['Content-Length', 'Content-Range', 'Transfer-Encoding']) {
    if (!given.has(name)) continue
    throw new TypeError(`download sets ${name} itself. Give a stream's length as the size option.`)
  }
}

export function checkBytes(name: string, value: number, least: number): void {
  if (Number.isSafeInteger(value) && value >= least) return
  throw new RangeError(
    `download: ${name} must be a whole number of bytes, ${least} or more, not ${value}`,
  )
}
