// What the build reads from a route file's text. It is not parsed: a thousand files must take no time.
import { verbs } from '../../app/route.ts'

const stringsAndComments = /(["'`])(?:\\.|(?!\1)[^\\\n])*\1|\/\/.*|\/\*[\s\S]*?\*\//g

function withoutComments(source: string): string {
  return source.replace(stringsAndComments, (text, quote) => (quote ? text : ' '))
}

const exportedByName =
  /export\s+default\s+(?!class\b)([\p{L}\p{N}_$]+)|[{,]\s*([\p{L}\p{N}_$]+)\s+as\s+default\b/u

/** The path in `export default class … extends Base<'/path'>`, read without running the file. */
export function pathLiteral(source: string): string | undefined {
  const code = withoutComments(source)
  const [, direct, listed] = exportedByName.exec(code) ?? []
  const named = (direct ?? listed)?.replaceAll('$', '\\$')
  const start = named ? `class\\s+${named}` : 'export\\s+default\\s+class(?:\\s+\\S+)??'
  const base = String.raw`\s+extends\s+[^\s<{]+\s*<\s*(["'])((?:\\.|(?!\1)[^\\\n])*)\1`
  const [, , literal] = new RegExp(start + base).exec(code) ?? []
  return literal?.replace(/\\(.)/g, '$1').normalize()
}

/** The verbs that a class has only as fields, indented as its first member is. They are never dispatched. */
export function verbFields(source: string): string[] {
  const [, indent, members = ''] =
    /extends HttpController\b[^{]*\{\s*?\n(?=([ \t]+)\S)(.*?)^\}/ms.exec(withoutComments(source)) ??
    []
  const has = (name: string, sign: string): boolean =>
    new RegExp(`^${indent}(?:\\w+ )*${name} *${sign}`, 'm').test(members)
  return verbs
    .map((verb) => verb.toLowerCase())
    .filter((name) => has(name, '= *(?:async\\b|function\\b|\\()') && !has(name, '[(<]'))
}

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
 * Whatever looks doubtful, even in a string, counts against it.
 */
export function isPlainController(source: string): boolean {
  return (
    /\bexport default class (?:\S+ )?extends HttpController\b/.test(source) &&
    !needsOwnInstance.test(source)
  )
}
