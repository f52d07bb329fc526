import { cookiesInOrder } from './cookie-order.ts'
import { isBun, isDeno, isWorkers } from './host.ts'
import { isMadeHere } from './responses.ts'

export type HeaderList = readonly (readonly [name: string, value: string])[]

/** A WebSocket handshake only works as the object that the runtime made, so it gets no headers. */
export function isHandshake(response: Response): boolean {
  return response.status === 101
}

/** The response itself if its headers may be changed, else a copy whose headers may. */
export function editable(response: Response): Response {
  if (isMadeHere(response) || isHandshake(response)) return response
  // A response without a body can be kept in a constant and sent twice, so it is never written to.
  if (response.body) {
    try {
      response.headers.delete('x-immutable-probe')
      return response
    } catch {
      // Throwing is the only way in which headers tell that they are immutable.
    }
  }
  const copy = new Response(response.body, response)
  if (isDecodedByFetch(response)) {
    copy.headers.delete('Content-Encoding')
    copy.headers.delete('Content-Length')
  }
  return copy
}

/** What to give code that may set headers. For a handshake that is a stand-in, which is not sent. */
export function editableOrStandIn(response: Response): Response {
  return isHandshake(response) ? new Response(null, response) : editable(response)
}

/**
 * The `fetch` of Deno and of Node decodes a body, and keeps the headers that describe the encoded
 * bytes. The server leaves them out for that very response, but not for a copy.
 */
export function isDecodedByFetch(response: Response): boolean {
  if (isWorkers() || isBun()) return false
  const encoding = response.headers.get('Content-Encoding')
  if (!encoding || response.type !== 'basic' || !response.body) return false
  return isDeno()
    ? response.status !== 206 && /^(?:gzip|br)$/i.test(encoding)
    : /^(?:gzip|deflate|br)$/i.test(encoding)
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

/** `fillHeaders` for any response. Use the response that is returned. */
export function withDefaultHeaders(response: Response, defaults: HeaderList | Headers): Response {
  const result = editable(response)
  if (!isHandshake(result)) fillHeaders(result.headers, defaults)
  return result
}

/** Adds the headers that `target` lacks. Cookies and `Vary` add up; otherwise its own win. */
export function fillHeaders(target: Headers, defaults: HeaderList | Headers): void {
  const cookies: string[] = []
  for (const [name, value] of defaults) {
    if (name === 'set-cookie') cookies.push(value)
    else {
      const present = target.get(name)
      const addsUp = name === 'vary' && !`, ${present}, `.includes(`, ${value}, `)
      if (present === null || addsUp) target.append(name, value)
    }
  }
  if (cookies.length) setCookies(target, cookiesInOrder(cookies, target.getSetCookie()))
}

export function setCookies(target: Headers, cookies: readonly string[]): void {
  target.delete('Set-Cookie')
  for (const cookie of cookies) target.append('Set-Cookie', cookie)
}
