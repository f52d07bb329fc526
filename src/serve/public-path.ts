/** On Workers these hold settings for the other files, and are not served. */
const settingsFiles = ['_headers', '_redirects']

/** Whether the file at these names below `public/` may be served. */
export function isPublicPath(names: readonly string[]): boolean {
  if (names.length === 1 && settingsFiles.includes(names[0] as string)) return false
  return names.every(
    (name, depth) => /^[^./\\][^/\\]*$/.test(name) || (name === '.well-known' && depth === 0),
  )
}
