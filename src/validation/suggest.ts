/** The name that `typed` was most likely meant to be, if any is near enough. */
export function suggest(typed: string, names: readonly string[]): string | undefined {
  let best: string | undefined
  let shortest = Math.max(2, Math.floor(typed.length / 3)) + 1
  for (const name of names) {
    const edits = editsBetween(typed.toLowerCase(), name.toLowerCase())
    if (edits < shortest) [best, shortest] = [name, edits]
  }
  return best ?? names.find((name) => name.toLowerCase().startsWith(typed.toLowerCase()))
}

/** The Levenshtein distance, keeping one row of its table at a time. */
function editsBetween(from: string, to: string): number {
  let above = Array.from({ length: to.length + 1 }, (_, column) => column)
  for (const [line, letter] of [...from].entries()) {
    let left = line + 1
    above = above.map((up, column, row) => {
      const diagonal = row[column - 1]
      if (diagonal === undefined) return left
      left = Math.min(up + 1, left + 1, diagonal + Number(letter !== to[column - 1]))
      return left
    })
  }
  return above[to.length] as number
}
