import { escapeRegex } from '../../primitives/escape-regex.ts'

// Reading and writing the source of regular expressions.

/** Whether a class, an escape or a dot in an expression takes a character. */
export function canMatch(source: string, char: string): boolean {
  const atoms = source.match(/\[(?:\\.|[^\]\\])*\]|\\[pP]\{.*?\}|\\[^\dk]|[./]/g) ?? []
  return atoms.some((atom) => compile(`^${atom}$`, false).test(char))
}

/** An expression that ends in a repeated class, changed so that the class stops at a character. */
export function stoppingAt(char: string, source: string): string {
  if (source === '[^/]+') return `[^/${escapeRegex(char)}]+`
  return source.replace(/(\[[^\]]+\])\+$/, (_, taken) => `(?:(?!${escapeRegex(char)})${taken})+`)
}

/** The capturing groups of an expression, in order; `undefined` for one without a name. */
export function groupNames(source: string): (string | undefined)[] {
  const openings = source.matchAll(/\\.|\[(?:\\.|[^\]\\])*\]|(\()(?:\?<(\w+)>|(?!\?))/g)
  return [...openings].filter(([, opening]) => opening).map(([, , name]) => name)
}

/**
 * An expression that is to stand after `offset` other groups, with its numbered back-references moved
 * to suit. One that names no group would be read as a character's code, so it is refused.
 */
export function withReferencesMoved(source: string, offset: number): string {
  return source.replace(/\\([1-9]\d*)|\\.|\[(?:\\.|[^\]\\])*\]/g, (text, number?: string) => {
    if (!number) return text
    if (Number(number) <= groupNames(source).length) return `\\${Number(number) + offset}`
    throw new SyntaxError(`${text} refers to no group of its own expression or segment`)
  })
}

// With `s` a dot takes line breaks, so `%0A` cannot slip past a guard on `.*`.
export function compile(source: string, ignoreCase: boolean): RegExp {
  const flags = ignoreCase ? 'si' : 's'
  try {
    return new RegExp(source, `${flags}u`)
  } catch {
    // Unicode mode refuses harmless habits of other dialects, such as `[\w-.]`.
    return new RegExp(source, flags)
  }
}
