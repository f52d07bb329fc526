/** What a detector reports. */
export interface Match {
  /** Names the placeholder: up to 32 letters, digits, `_` and `-`, starting with a letter. */
  type: string
  /** The sensitive text, exactly as it is written. */
  match: string
  /** Where it starts. Left out, every occurrence counts. */
  start?: number
}

/** A match with its place in the text. */
export type Detection = Required<Match>

/**
 * Finds one kind of sensitive value.
 *
 * @example
 * const pins: CloakDetector = {
 *   detect: (text, name) => (name === 'pin' ? [{ type: 'pin', match: text }] : []),
 * }
 */
export interface CloakDetector {
  /** `name` is the property that holds the text, when it is part of an object. */
  detect(text: string, name?: string): Iterable<Match>
}

/** A detector, or a list of them in which lists may nest. */
export type Detectors = CloakDetector | readonly Detectors[]

/** Returns false to leave a detection in the clear. */
export type Filter = (detection: Detection) => boolean

export type Find = (text: string, name?: string) => Detection[]

export const endOf = ({ start, match }: Detection): number => start + match.length

/** Joins detectors and filters into one search, whose results may overlap. */
export function finderOf(detectors: Detectors, filter: Filter | readonly Filter[] = []): Find {
  const list = flatten(detectors)
  const filters = [filter].flat()
  if (filters.some((keeps) => typeof keeps !== 'function')) {
    throw new TypeError('`filter` must be a function or a list of functions')
  }
  return (text, name) =>
    list
      .flatMap((detector) => locate(detector.detect(text, name), text))
      .filter((detection) => filters.every((keeps) => keeps(detection)))
}

function flatten(detectors: Detectors): CloakDetector[] {
  if (Array.isArray(detectors)) return detectors.flatMap(flatten)
  const detector = detectors as CloakDetector | undefined
  if (typeof detector?.detect === 'function') return [detector]
  throw new TypeError('Expected detectors, such as [Detector.email()] or Detector.all()')
}

function locate(matches: Iterable<Match>, text: string): Detection[] {
  if (typeof matches?.[Symbol.iterator] !== 'function') {
    throw new TypeError('A detector must return a list of { type, match }, and not a promise')
  }
  const detections: Detection[] = []
  const searched = new Set<string>()
  for (const { type, match, start } of matches) {
    checkType(type)
    if (match === '' || (start === undefined && searched.has(`${type} ${match}`))) continue
    let at = start ?? text.indexOf(match)
    if (typeof match !== 'string' || !(at >= 0 && text.startsWith(match, at))) {
      // The value itself is sensitive, and this message may be logged.
      throw new TypeError(
        `The "${type}" detector gave a match that is not at its place in the text`,
      )
    }
    if (start === undefined) searched.add(`${type} ${match}`)
    while (at >= 0) {
      detections.push({ type, match, start: at })
      at = start === undefined ? text.indexOf(match, at + match.length) : -1
    }
  }
  return detections
}

export function checkType(type: string): void {
  if (typeof type === 'string' && /^[a-z][\w-]{0,31}$/i.test(type)) return
  throw new TypeError(
    "A detector's type must be 1 to 32 letters, digits, _ or -, and start with a letter",
  )
}

/** A type as placeholders spell it. */
export const tagOf = (type: string): string => type.toUpperCase().replaceAll('-', '_')
