/** Whether a URL's host name is one of the names, or matches one of the expressions. */
export function isHostAmong(hostname: string, names: readonly (string | RegExp)[]): boolean {
  return names.some((name) =>
    typeof name === 'string' ? name.toLowerCase() === hostname : hostname.search(name) >= 0,
  )
}
