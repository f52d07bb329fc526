import { escapeRegex } from '../../primitives/escape-regex.ts'
import { type CloakDetector, checkType } from '../detect.ts'
import { everywhere } from '../spans.ts'
import { decodeMarkup } from './markup.ts'
import { spacedLetter } from './scripts.ts'

/**
 * Finds every match of a regular expression. If it has a group named `value`, only that is cloaked.
 *
 * @example
 * Detector.pattern(/\bEMP-\d{5}\b/, 'employee')
 * Detector.pattern(/Bearer (?<value>\S+)/, 'token')
 */
export function pattern(expression: RegExp, type: string): CloakDetector {
  if (!(expression instanceof RegExp)) throw new TypeError('Detector.pattern() takes a RegExp')
  checkType(type)
  const search = everywhere(expression, expression.source.includes('(?<value>') ? 'd' : '')
  return using(function* (text) {
    for (const { 0: whole, index, indices } of text.matchAll(search)) {
      const [start, end] = indices?.groups?.value ?? [index, index + whole.length]
      yield { type, match: text.slice(start, end), start }
    }
  })
}

/**
 * Finds whole words and phrases from a list, in any case.
 *
 * @example
 * Detector.words(['Bluebird', 'Night Owl'], 'project')
 */
export function words(list: readonly string[], type: string): CloakDetector {
  if (!Array.isArray(list) || list.some((word) => typeof word !== 'string' || !word.trim())) {
    throw new TypeError('Detector.words() takes a list of words, none of them blank')
  }
  const choices = list
    .map((word) => word.trim())
    .sort((a, b) => b.length - a.length)
    .map((word) => escapeRegex(word).replace(/\s+/g, '\\s+'))
  const inWord = `(?:${spacedLetter}|\\d)`
  const edge = `(?!(?<=${inWord})${inWord})`
  const search = new RegExp(`${edge}(?:${choices.join('|') || '[]'})${edge}`, 'giu')
  checkType(type)
  return using(function* (text) {
    // The text is searched as it is written too, since a listed word may hold a backslash.
    const written = new Map<number, string>()
    for (const { 0: match, index: start } of text.matchAll(search)) {
      written.set(start, match)
      yield { type, match, start }
    }
    const decoded = decodeMarkup(text)
    if (decoded.text === text) return
    for (const { 0: word, index } of decoded.text.matchAll(search)) {
      const found = decoded.detection(type, index, word.length)
      if (written.get(found.start) !== found.match) yield found
    }
  })
}

/**
 * Makes a detector of a function that returns its own matches.
 *
 * @example
 * Detector.using((text) => findNames(text).map((match) => ({ type: 'name', match })))
 */
export function using(detect: CloakDetector['detect']): CloakDetector {
  if (typeof detect !== 'function') throw new TypeError('Detector.using() takes a function')
  return { detect }
}
