import { type Detection, endOf } from './detect.ts'

/**
 * Puts detections in order and joins those that overlap, so that no part of any stays in the clear.
 * A joined span has the type of its longest member: of equals, the first to start or to be listed.
 */
export function joinOverlaps(text: string, detections: readonly Detection[]): Detection[] {
  const spans: { start: number; end: number; longest: Detection }[] = []
  for (const detection of detections.toSorted((a, b) => a.start - b.start)) {
    const last = spans.at(-1)
    if (last && detection.start < last.end) {
      last.end = Math.max(last.end, endOf(detection))
      if (detection.match.length > last.longest.match.length) last.longest = detection
    } else {
      spans.push({ start: detection.start, end: endOf(detection), longest: detection })
    }
  }
  return spans.map(({ start, end, longest }) => ({
    type: longest.type,
    match: text.slice(start, end),
    start,
  }))
}

/** Replaces spans that are in order and apart. What is put in is never searched again. */
export function replaceSpans<Span extends Detection>(
  text: string,
  spans: readonly Span[],
  replacement: (span: Span) => string,
): string {
  const pieces: string[] = []
  let copied = 0
  for (const span of spans) {
    pieces.push(text.slice(copied, span.start), replacement(span))
    copied = endOf(span)
  }
  return pieces.join('') + text.slice(copied)
}

/** A copy of a user's pattern that finds every match, whatever its flags and `lastIndex` were. */
export function everywhere(pattern: RegExp, moreFlags = ''): RegExp {
  return new RegExp(pattern.source, `${pattern.flags.replace(/[dgy]/g, '')}g${moreFlags}`)
}
