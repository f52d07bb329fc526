import { UsageError } from './usage-error.ts'

/** The words of a command line. Single or double quotes keep spaces; nothing else is special. */
export function splitLine(line: string): string[] {
  const words: string[] = []
  let word: string | undefined
  for (const [piece, double, single] of line.matchAll(/\s+|"([^"]*)"|'([^']*)'|[^\s"']+|["']/g)) {
    if (piece === '"' || piece === "'") {
      throw new UsageError(`A ${piece} is never closed.`, { code: 'quote_unclosed' })
    }
    if (piece.trim()) word = (word ?? '') + (double ?? single ?? piece)
    else if (word !== undefined) {
      words.push(word)
      word = undefined
    }
  }
  return word === undefined ? words : [...words, word]
}
