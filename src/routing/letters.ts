/**
 * A set of names, as a tree of their letters. A path is read against it in place, which is faster
 * than cutting a segment out and hashing it.
 */
export interface Letter<Value> {
  code: number
  /** The letters that can follow this one. */
  next: Letter<Value> | undefined
  /** The letters that can stand in its place. */
  other: Letter<Value> | undefined
  /** What the name that ends here stands for. */
  value: Value | undefined
}

const slash = 47

/** Adds a name to a tree, or starts one. */
export function withName<Value>(
  tree: Letter<Value> | undefined,
  name: string,
  value: Value,
): Letter<Value> {
  const code = name.charCodeAt(0)
  const letter = tree ?? { code, next: undefined, other: undefined, value: undefined }
  if (letter.code !== code) letter.other = withName(letter.other, name, value)
  else if (name[1]) letter.next = withName(letter.next, name.slice(1), value)
  else letter.value = value
  return letter
}

/** What the segment that starts at `at` stands for, if it is one of the names. */
export function nameAt<Value>(
  letter: Letter<Value> | undefined,
  path: string,
  at: number,
): Value | undefined {
  while (letter) {
    if (letter.code !== path.charCodeAt(at)) letter = letter.other
    else if (++at === path.length || path.charCodeAt(at) === slash) return letter.value
    else letter = letter.next
  }
  return undefined
}
