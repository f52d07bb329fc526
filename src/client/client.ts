import { writeBody } from './body.ts'
import { toFields } from './fields.ts'
import { fillPath, type PathValues } from './path.ts'
import { readResult } from './result.ts'
import type { Client, ClientOptions } from './types/client.ts'
import type { ApiShape } from './types/endpoints.ts'
import type { EventsCall } from './types/events.ts'

interface Call extends PathValues, EventsCall, Omit<RequestInit, 'body'> {
  query?: object
  body?: unknown
  stream?: boolean
}

const methods = ['get', 'head', 'post', 'put', 'patch', 'delete', 'options']

/**
 * Makes a client for an app at `base`, which in a browser may be a path or left out.
 * A call resolves to a success or a failure, and rejects only when there is no answer.
 *
 * @example
 * import type { Api } from '../routes.gen.ts'
 *
 * const api = createClient<Api>('https://api.example.com')
 * const result = await api.get('/companies/__slug', { params: { slug: 'acme' } })
 * console.log(result.ok ? result.data.name : result.problem.code)
 */
export function createClient<Api extends ApiShape>(
  base: string | URL = '',
  { fetch: send = (request) => fetch(request), headers: shared, ...defaults }: ClientOptions = {},
): Client<Api> {
  const root = `${base}`.replace(/\/+$/, '')
  if (/[?#]/.test(root)) throw new TypeError("A client's base URL cannot have a query or a hash")

  const url = (path: string, call: Call = {}): string => {
    const query = `${new URLSearchParams(toFields(call.query) as string[][])}`
    return root + fillPath(path, call) + (query && `?${query}`)
  }

  const prepare = async (method: string, path: string, call: Call): Promise<Request> => {
    const { params, args, query, body, stream, ...init } = call
    const headers = new Headers(typeof shared === 'function' ? await shared() : shared)
    for (const [name, value] of Object.entries(call.headers ?? {})) {
      if (value !== undefined) headers.set(name, value)
    }
    // Node sends a stream only with `duplex`, which the DOM's types do not have yet.
    const own = { method, body: writeBody(body, headers), headers, duplex: 'half' }
    return new Request(url(path, call), { ...defaults, ...init, ...own })
  }

  const request = async (method: string, path: string, call: Call = {}): Promise<unknown> =>
    readResult(await send(await prepare(method, path, call)), call.stream)

  async function* events(path: string, call: Call = {}): AsyncGenerator<unknown> {
    // It is a third of the client, so a bundler that splits code leaves it out until it is used.
    const { followEvents } = await import('./events.ts')
    yield* followEvents(() => prepare('GET', path, call), send, readResult, {
      ...defaults,
      ...call,
    })
  }

  const callers = methods.map((name) => [name, request.bind(null, name.toUpperCase())])
  return { ...Object.fromEntries(callers), url, events }
}
