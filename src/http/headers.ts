import { isWorkers } from './host.ts'

const ownKey = Symbol()

type Marked = Response & { [ownKey]?: true }

let isMarkCostly: boolean | undefined

/** Marks a response that was just made, with a body, as safe to write to. */
export function own(response: Marked): Response {
  // On workerd a response with a property of its own makes the whole request a twelfth slower.
  isMarkCostly ??= isWorkers()
  if (!isMarkCostly) response[ownKey] = true
  return response
}

/** The response itself if its headers may be changed, else a copy whose headers may. */
export function editable(response: Marked): Response {
  // A WebSocket handshake only works as the object the runtime made.
  if (response[ownKey] || response.status === 101) return response
  // A response without a body can be kept in a constant and sent twice, so it is never written to.
  // Asking for the body makes the runtime build a stream, which is why Dunder marks its own.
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
  const target = result.headers
  for (const [name, value] of headers) {
    const present = target.get(name)
    const addsUp = name === 'set-cookie' || name === 'vary'
    if (present === null || (addsUp && !`, ${present}, `.includes(`, ${value}, `)))
      target.append(name, value)
  }
  return result
}
