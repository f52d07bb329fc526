import { readFileSync } from 'node:fs'

const scopeMember =
  'request|params|env|hono|context|inherited|segment|inject|once|(?:before|after)Response'
// In a comment, `this` goes on with a word that could not follow it in code.
const harmless = String.raw`\.(?:${scopeMember})(?![\p{L}\p{N}_$])| (?!(?:instanceof|in|as|satisfies)\b)[a-z]`
const needsOwnInstance = new RegExp(
  String.raw`\bthis\b(?!${harmless})|\b(?:constructor|super)\b|#[\p{L}_$]|(?:^|\s)@`,
  'u',
)

/**
 * Whether a route file uses `this` only for what every `HttpController` has. Its methods can then
 * run on an instance of one shared class, which is several times faster in an app of many files.
 * The text is not parsed, so whatever looks doubtful, even in a string, counts against it.
 */
export function isPlainController(file: string): boolean {
  const source = readFileSync(file, 'utf8')
  return (
    /\bexport default class (?:\S+ )?extends HttpController\b/.test(source) &&
    !needsOwnInstance.test(source)
  )
}
