/** The response itself if its headers may be changed, else a copy whose headers may. */
export function editable(response: Response): Response {
  // A WebSocket handshake only works as the object the runtime made.
  if (response.status === 101) return response
  // A response without a body can be kept in a constant and sent twice, so it is never written to.
  if (response.body) {
    try {
      response.headers.delete('x-immutable-probe')
      return response
    } catch {
      // Throwing is the only way in which headers tell that they are immutable.
    }
  }
  return new Response(response.body, response)
}

/**
 * Sets headers on any response, also the immutable ones from `fetch` and `Response.redirect`.
 * A cookie is added to those already there. Use the response that is returned.
 *
 * @example
 * return withHeaders(await fetch(upstream), { 'Cache-Control': 'max-age=60' })
 */
export function withHeaders(response: Response, headers: HeadersInit): Response {
  const result = editable(response)
  for (const [name, value] of new Headers(headers)) {
    if (name === 'set-cookie') result.headers.append(name, value)
    else result.headers.set(name, value)
  }
  return result
}

/** Adds the headers that the response lacks. Cookies and `Vary` add up; otherwise its own win. */
export function fillHeaders(response: Response, headers: Iterable<[string, string]>): Response {
  const result = editable(response)
  if (result.status === 101) return result
  const own = result.headers
  for (const [name, value] of headers) {
    const present = own.get(name)
    const addsUp = name === 'set-cookie' || name === 'vary'
    if (present === null || (addsUp && !`, ${present}, `.includes(`, ${value}, `))) {
      own.append(name, value)
    }
  }
  return result
}
