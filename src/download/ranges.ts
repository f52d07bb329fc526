import { rangeNotSatisfiable } from './errors.ts'
import type { ByteRange } from './types.ts'

/** Each range costs a read, so a request for more than these gets the whole file instead. */
const maxRanges = 16

/**
 * The ranges to send for a `Range` header (RFC 9110 §14.1), clamped to the file and merged.
 * There are none when the header is to be ignored. Throws a 416 if all lie outside the file.
 */
export function selectRanges(header: string, size: number): ByteRange[] {
  if (!/^bytes=/i.test(header)) return []
  const specs = header
    .slice('bytes='.length)
    .split(',')
    .map((spec) => spec.trim())
    .filter(Boolean)
  const ranges = specs.map((spec) => resolve(spec, size))
  if (!ranges.length || !ranges.every((range) => range !== undefined)) return []

  const merged = merge(ranges.filter(({ length }) => length > 0))
  if (!merged.length) throw rangeNotSatisfiable(size)
  return merged.length > maxRanges ? [] : merged
}

/** A range outside the file has no positive length, and an invalid one is undefined. */
function resolve(spec: string, size: number): ByteRange | undefined {
  const [, first, last] = /^(\d*)-(\d*)$/.exec(spec) ?? []
  if (first) {
    const offset = Number(first)
    const end = last ? Number(last) : Infinity
    return end < offset ? undefined : { offset, length: Math.min(end + 1, size) - offset }
  }
  // The end of an empty file is satisfiable, yet no Content-Range can express it.
  if (!last || (size === 0 && Number(last) > 0)) return undefined
  const length = Math.min(Number(last), size)
  return { offset: size - length, length }
}

/** Joins ranges that overlap or touch, and keeps the order in which they were asked for. */
function merge(ranges: ByteRange[]): ByteRange[] {
  const spans = ranges.map(({ offset, length }, rank) => ({ offset, end: offset + length, rank }))
  const merged: typeof spans = []
  for (const span of spans.sort((a, b) => a.offset - b.offset)) {
    const previous = merged.at(-1)
    if (previous && span.offset <= previous.end) {
      previous.end = Math.max(previous.end, span.end)
      previous.rank = Math.min(previous.rank, span.rank)
    } else merged.push(span)
  }
  return merged
    .sort((a, b) => a.rank - b.rank)
    .map(({ offset, end }) => ({ offset, length: end - offset }))
}

export function contentRange({ offset, length }: ByteRange, size: number): string {
  return `bytes ${offset}-${offset + length - 1}/${size}`
}
