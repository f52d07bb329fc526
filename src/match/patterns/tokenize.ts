/** A piece of one segment of a pattern. */
export type Token =
  | { kind: 'text'; text: string }
  | { kind: 'regex'; source: string }
  /** `type` is a placeholder's name or a regular expression. */
  | { kind: 'capture'; name: string | undefined; type: string; optional: boolean }

const forms: [RegExp, (match: string[]) => Token][] = [
  [/\(:(\??)(\w+)\)/y, ([, optional, type = '']) => capture(undefined, type, optional)],
  [
    /(?<=^|\/):([A-Za-z_]\w*)(\.\.\.)?(\?)?/y,
    ([, name, rest, optional]) => capture(name, rest ? 'path' : 'mixed', optional),
  ],
  [/\\([^A-Za-z\d])/y, ([, text = '']) => ({ kind: 'text', text })],
  [/\\.|\.(?=[*+?]|\{\d)|[*+?|]|\{\d+,?\d*\}/y, ([source = '']) => ({ kind: 'regex', source })],
]

function capture(name: string | undefined, type: string, optional: string | undefined): Token {
  return { kind: 'capture', name, type, optional: !!optional || type === 'optional' }
}

/** Splits a pattern into segments, and each into tokens. Empty segments are dropped. */
export function tokenize(pattern: string): Token[][] {
  const segments: Token[][] = [[]]
  for (let at = 0; at < pattern.length; ) {
    if (pattern[at] === '/') {
      segments.push([])
      // In `/?.*` the question mark makes the slash optional, which every final slash is already.
      at += pattern[at + 1] === '?' ? 2 : 1
      continue
    }
    const [token, length] = readToken(pattern, at)
    segments.at(-1)?.push(token)
    at += length
  }
  return segments.filter((tokens) => tokens.length)
}

function readToken(pattern: string, at: number): [Token, length: number] {
  for (const [form, toToken] of forms) {
    form.lastIndex = at
    const match = form.exec(pattern)
    if (match) return [toToken(match), match[0].length]
  }
  const char = pattern[at] as string
  if (')]}'.includes(char)) throw new SyntaxError(`"${char}" closes nothing`)
  if (!'([{'.includes(char)) return [{ kind: 'text', text: char }, 1]

  const source = bracketed(pattern, at)
  if (char !== '{') return [{ kind: 'regex', source }, source.length]
  const [, name, early, late, type = 'mixed'] =
    /^\{\$?([A-Za-z_]\w*)(\?)?(?::(\?)?(.+))?\}$/s.exec(source) ?? []
  if (!name) throw new SyntaxError(`${source} is not {name} or {name:type}`)
  return [capture(name, type, early ?? late), source.length]
}

/** The text from an opening bracket to the one that closes it. */
function bracketed(pattern: string, start: number): string {
  let depth = 0
  let inClass = false
  for (let at = start; at < pattern.length; at++) {
    const char = pattern[at]
    if (char === '\\') at++
    else if (inClass) inClass = char !== ']'
    else if (char === '[') inClass = true
    else if (char === '(' || char === '{') depth++
    else if (char === ')' || char === '}') depth--
    if (!depth && !inClass) return pattern.slice(start, at + 1)
  }
  throw new SyntaxError(`"${pattern[start]}" is never closed`)
}
