import { type Awaitable, andThen } from '../http/awaitable.ts'
import { type HttpError, MethodNotAllowedError, NotFoundError } from '../http/errors.ts'
import { fillHeaders } from '../http/headers.ts'
import { redirect } from '../http/responses.ts'
import { fileFinder, fileTable } from '../routing/files.ts'
import type { AppState } from './app-state.ts'
import type { Exchange } from './exchange.ts'
import type { Hooks } from './hooks.ts'
import { attempt, recover } from './recover.ts'
import { adopt } from './reply.ts'
import type { Finder, Route } from './route.ts'

/** File routes, inside whichever optional layers the app has. */
export function createFinder(app: AppState): Finder {
  const { routes, cache, site } = app
  let find = fileFinder(fileTable(routes.root), app)
  for (const layer of [routes.groups, cache, site]) find = layer?.['~wrap'](find, app) ?? find
  return find
}

/** Answers a request whose path has been looked up. */
export function follow(route: Route | undefined, exchange: Exchange): Awaitable<Response> {
  const { path, sentPath, canonicalPath = path, canonicalOrigin } = exchange
  const isAsSent = path === sentPath && canonicalPath === path && !canonicalOrigin
  const moved = !isAsSent && canonicalRedirect(exchange)
  if (moved) return moved
  if (!route) return recover(notFound(exchange), exchange)
  exchange.route = route
  const chain = route.chains[exchange.method]
  if (!chain) return recover(new MethodNotAllowedError(route.allowed), exchange)
  exchange.limits = chain.limits
  return chain.run(exchange)
}

/** Capturing a stack is most of a 404's cost, so one error serves all the misses that no code will see. */
function notFound({ app, errorHandlers, linked }: Exchange): HttpError {
  if (errorHandlers.length || linked || app.lastResort) return new NotFoundError()
  app.notFound ??= new NotFoundError()
  return app.notFound
}

/** Answers a throw of app-wide middleware, which may come before the look-up that finds the nearest error file. */
export async function recoverEarly(
  thrown: unknown,
  exchange: Exchange,
  find: Finder,
): Promise<Response> {
  try {
    if (!exchange.route) await find(exchange)
  } catch {
    // What was thrown first is the error to answer.
  }
  return recover(thrown, exchange)
}

/** The one redirect that corrects everything about a URL, if anything needs correcting. */
export function canonicalRedirect(exchange: Exchange): Response | undefined {
  const { sentPath, base, path, canonicalPath = path, canonicalOrigin = '', method } = exchange
  const wanted = base + canonicalPath || '/'
  if (wanted === sentPath && !canonicalOrigin) return undefined

  const permanent = method === 'GET' || method === 'HEAD'
  const differsInSlash = sentPath === `${wanted}/` || `${sentPath}/` === wanted
  // An app that this one is mounted in may have shown the slash to guards, which then did not match.
  const guardsSawSlash = /.\/$/.test(exchange.linked?.req.path ?? '')
  if (!permanent && differsInSlash && !canonicalOrigin && !guardsSawSlash) return undefined

  const query = /\?.*/.exec(exchange.raw.url)?.[0] ?? ''
  return redirect(canonicalOrigin + wanted + query, { status: permanent ? 301 : 308 })
}

/** The last thing that happens to every response. */
export function finish(exchange: Exchange, response: Response): Awaitable<Response> {
  const { pending, trace } = exchange
  if (trace) exchange.log([response.status, ...trace].join('\n  '))
  const adopted = adopt(exchange, response)
  exchange.isAnswered = !pending
  if (!pending) return adopted
  if (!pending.before) return release(exchange, pending, adopted)
  const result = attempt(() => pending.runBefore(adopted), exchange)
  return andThen(result, (last) => release(exchange, pending, last))
}

function release(exchange: Exchange, hooks: Hooks, response: Response): Response {
  exchange.isAnswered = true
  hooks.startAfter()
  return adopt(exchange, hooks.headers.length ? fillHeaders(response, hooks.headers) : response)
}
