/** The name that a typo was most likely meant to be, if any is near. */
export function nearestName(typed: string, names: readonly string[]): string | undefined {
  const word = typed.toLowerCase()
  for (let edits = 0; edits <= (word.length < 5 ? 1 : 2); edits++) {
    const near = names.find((name) => isWithin(edits, word, name.toLowerCase()))
    if (near) return near
  }
  return word ? names.find((name) => name.toLowerCase().startsWith(word)) : undefined
}

/** A sentence, with its leading space, that offers the nearest name; empty if none is near. */
export function didYouMean(typed: string, names: readonly string[]): string {
  const near = nearestName(typed, names)
  return near ? ` Did you mean "${near}"?` : ''
}

/** Whether so many letters added, dropped, changed or swapped can turn one word into the other. */
function isWithin(edits: number, a: string, b: string): boolean {
  if (a === b) return true
  if (!edits || Math.abs(a.length - b.length) > edits) return false
  let at = 0
  while (a[at] === b[at]) at++
  const after = (inA: number, inB: number): boolean =>
    isWithin(edits - 1, a.slice(at + inA), b.slice(at + inB))
  const isSwap = a[at] === b[at + 1] && a[at + 1] === b[at]
  return after(1, 0) || after(0, 1) || after(1, 1) || (isSwap && after(2, 2))
}
