/**
 * Joins the cookies that were set ahead of a response with the response's own. A browser keeps the
 * last cookie of a name, so where both set a name, the response's own goes last.
 */
export function cookiesInOrder(earlier: readonly string[], own: readonly string[]): string[] {
  // Hono's helpers copy the earlier cookies into the responses that they make.
  if (startsWith(own, earlier)) return [...own]
  const [lastEarlier, lastOwn] = [lastByName(earlier), lastByName(own)]
  const isShared = (cookie: string): boolean => lastEarlier.has(nameOf(cookie))
  const changesOutcome = (cookie: string): boolean =>
    lastEarlier.get(nameOf(cookie)) !== lastOwn.get(nameOf(cookie))
  return [
    ...own.filter((cookie) => !isShared(cookie)),
    ...earlier,
    ...own.filter((cookie) => isShared(cookie) && changesOutcome(cookie)),
  ]
}

export function startsWith(cookies: readonly string[], first: readonly string[]): boolean {
  return first.every((cookie, index) => cookie === cookies[index])
}

function lastByName(cookies: readonly string[]): Map<string, string> {
  return new Map(cookies.map((cookie) => [nameOf(cookie), cookie]))
}

function nameOf(cookie: string): string {
  return cookie.replace(/=.*/s, '').trim()
}
