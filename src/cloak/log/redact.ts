import { type Detectors, type Filter, finderOf, tagOf } from '../detect.ts'
import { all } from '../detectors/index.ts'
import { joinOverlaps, replaceSpans } from '../spans.ts'
import { findPercentEncoded } from './percent-decoded.ts'

export interface RedactOptions {
  /** Defaults to `Detector.all()`. */
  detectors?: Detectors
  /** A detection is redacted only if every filter returns true. */
  filter?: Filter | readonly Filter[]
}

/** `name` is the property that holds the text. */
export type Redactor = (text: string, name?: string) => string

/**
 * Replaces sensitive values with their type, for good: nothing is stored. It also finds values that
 * are percent-encoded.
 *
 * @example
 * redact('GET /users/ada%40example.com') // 'GET /users/[EMAIL]'
 */
export function redact(text: string, options?: RedactOptions): string {
  if (typeof text !== 'string')
    throw new TypeError(`redact() takes a string, and got ${typeof text}`)
  return redactorOf(options)(text)
}

export function redactorOf(options: RedactOptions = {}): Redactor {
  if (Array.isArray(options)) throw new TypeError('Pass the list as an option: { detectors }')
  const find = finderOf(options.detectors ?? all(), options.filter)
  return (text, name) => {
    const detections = [...find(text, name), ...findPercentEncoded(find, text, name)]
    return replaceSpans(text, joinOverlaps(text, detections), ({ type }) => `[${tagOf(type)}]`)
  }
}
