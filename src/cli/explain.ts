import { canonicalRedirect } from '../core/canonical.ts'
import type { AppState, Exchange } from '../core/contracts.ts'
import { RequestExchange } from '../core/exchange.ts'
import { HttpError } from '../http/errors.ts'

/** How a request would resolve, told by the app's own matcher. No guard or handler is run. */
export async function explain(app: AppState, method: string, url: string): Promise<string[]> {
  const raw = { method, url, headers: new Headers() } as Request
  const exchange = new RequestExchange(app, raw, undefined)
  const trace: string[] = []
  exchange.lookup.trace = trace
  try {
    const outcome = await outcomeOf(exchange)
    return [...trace, ...outcome]
  } catch (error) {
    if (!(error instanceof HttpError)) throw error
    return [...trace, `${error.status}: ${error.message}`]
  }
}

async function outcomeOf(exchange: Exchange): Promise<string[]> {
  const route = await exchange.app.find(exchange)
  const moved = canonicalRedirect(exchange)
  if (moved) return [`${moved.status}: the canonical URL is ${moved.headers.get('Location')}`]
  if (!route) return ['404: no route takes this path']
  const chain = route.chains[exchange.method]
  if (!chain) return [`405: the route takes only ${route.allowed.join(', ')}`]
  exchange.lookup.route = route
  const ofApp = exchange.app.middlewareAt(exchange.method, exchange.lookup.path || '/')
  const { params, args = [] } = exchange.scope
  return [
    ...Object.entries(params).map(([name, value]) => `params.${name} is ${JSON.stringify(value)}`),
    ...args.map((value, index) => `args[${index}] is ${JSON.stringify(value)}`),
    ...[...ofApp, ...chain.steps].flatMap(({ label }) => (label ? `run ${label}` : [])),
  ]
}
