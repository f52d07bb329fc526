import type { MiddlewareHandler } from 'hono'
import type { cors as honoCors } from 'hono/cors'
import { applyChanges, type HeaderChanges } from '../core/fixed-headers.ts'
import { type HeaderRequest, headerMiddleware } from '../core/header-middleware.ts'
import { type Awaitable, andThen } from '../primitives/awaitable.ts'

/** The options of Hono's `cors()`. */
export type CorsOptions = Partial<NonNullable<Parameters<typeof honoCors>[0]>>

const usualMethods = ['GET', 'HEAD', 'PUT', 'POST', 'DELETE', 'PATCH', 'QUERY']

/**
 * Lets pages of other origins call the app. It has the options and the answers of Hono's `cors()`,
 * and works its headers out ahead of the requests.
 *
 * @example
 * app.use(cors({ origin: ['https://shop.example'], credentials: true }))
 */
export function cors(given: CorsOptions = {}): MiddlewareHandler {
  const options: CorsOptions = { origin: '*', allowMethods: usualMethods, ...given }
  const changesFor = originChanges(options)
  return headerMiddleware('cors', (request) => {
    const changes = changesFor(request)
    if (request.method !== 'OPTIONS') return changes
    return andThen(changes, (settled) => preflight(request, settled, options))
  })
}

function originChanges(options: CorsOptions): (request: HeaderRequest) => Awaitable<HeaderChanges> {
  const { origin } = options
  if (origin === undefined)
    throw new TypeError('cors(): origin is undefined. Is a setting missing?')
  if (typeof origin === 'function') {
    return (request) =>
      andThen(origin(originOf(request), request.hono.context), (allowed) =>
        changesAllowing(allowed, options),
      )
  }
  if (origin === '*') {
    const forAll = changesAllowing('*', options)
    return () => forAll
  }
  const listed = typeof origin === 'string' ? [origin] : origin
  const forOthers = changesAllowing(undefined, options)
  const forListed = new Map<string, HeaderChanges>()
  return (request) => {
    const sent = originOf(request)
    // The list is read each time, as an app may add to it while it runs.
    if (!listed.includes(sent)) return forOthers
    if (!forListed.has(sent)) forListed.set(sent, changesAllowing(sent, options))
    return forListed.get(sent) as HeaderChanges
  }
}

function changesAllowing(allowed: string | null | undefined, options: CorsOptions): HeaderChanges {
  const early = withValues({
    'access-control-allow-origin': allowed,
    'access-control-allow-credentials': options.credentials ? 'true' : undefined,
    'access-control-expose-headers': options.exposeHeaders?.join(','),
  })
  return { early, append: options.origin === '*' ? [] : [['vary', 'Origin']] }
}

async function preflight(
  request: HeaderRequest,
  changes: HeaderChanges,
  { allowMethods, allowHeaders, maxAge }: CorsOptions,
): Promise<Response> {
  const methods =
    typeof allowMethods === 'function'
      ? await allowMethods(originOf(request), request.hono.context)
      : allowMethods
  const asked = request.raw.headers.get('Access-Control-Request-Headers')?.split(',')
  const names = allowHeaders?.join(',') || asked?.map((name) => name.trim()).join(',')

  const headers = new Headers(
    withValues({
      'access-control-max-age': maxAge?.toString(),
      'access-control-allow-methods': methods?.join(','),
      'access-control-allow-headers': names,
    }),
  )
  applyChanges(headers, changes)
  if (names) headers.append('vary', 'Access-Control-Request-Headers')
  return new Response(null, { status: 204, statusText: 'No Content', headers })
}

function originOf({ raw }: HeaderRequest): string {
  return raw.headers.get('Origin') ?? ''
}

function withValues(headers: Record<string, string | null | undefined>): [string, string][] {
  return Object.entries(headers).filter((header): header is [string, string] => Boolean(header[1]))
}
