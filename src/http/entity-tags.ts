// The two ways to compare entity tags, from RFC 9110 §8.8.3.2.
type Comparison = (tag: string, own: string | null) => boolean

export const strongly: Comparison = (tag, own) => tag === own && !tag.startsWith('W/')

export const weakly: Comparison = (tag, own) => tag.replace(/^W\//, '') === own?.replace(/^W\//, '')

/** Whether an `If-Match` or `If-None-Match` header names this tag. */
export function listsTag(header: string, own: string | null, matches: Comparison): boolean {
  // A tag may hold a comma, so the list cannot be split on them.
  const tags = header.match(/(?:W\/)?"[^"]*"/g) ?? []
  return header === '*' || tags.some((tag) => matches(tag, own))
}
