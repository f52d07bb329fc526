import type { ExecutionContext } from 'hono'
import { Services, type TestSettings, testSettings } from '../core/services/services.ts'
import { parseAddress } from '../http/address.ts'
import { environment } from '../http/host.ts'
import { signWebhook } from '../webhook/index.ts'
import { Background } from './background.ts'
import type { TestApp, TestAppOptions, TestRequestInit } from './types.ts'

/** What `createApp` returns, a Hono app that mounts one, or a Worker's default export. */
interface Fetchable {
  fetch(request: Request, env: never, execution: never): Response | Promise<Response>
}

/**
 * Calls an app in this process, with no server. The app itself is not changed, so tests with
 * different settings can share it and run at once.
 *
 * @example
 * const { request, settled } = testApp(app, { ip: '203.0.113.7', env: { MODE: 'test' } })
 * const response = await request('/invoices', { json: { amount: 5 } })
 * await settled()
 */
export function testApp(app: Fetchable, options: TestAppOptions = {}): TestApp {
  checkSetup(app, options)
  const { ip: defaultIp = '127.0.0.1', origin = 'http://localhost' } = options
  const background = new Background()
  const execution: ExecutionContext = {
    waitUntil: (work) => background.add(work),
    passThroughOnException() {},
    props: {},
  }

  const answer = async (request: Request | Promise<Request>, ip = defaultIp): Promise<Response> =>
    app.fetch(await request, hostOf(ip, options) as never, execution as never)

  const tracked = (response: Promise<Response>): Promise<Response> => {
    // Its failure is the caller's to hear of, not `settled`'s.
    background.add(response.catch(() => {}))
    return response
  }

  return {
    request: async (target, { ip, ...init } = {}) =>
      tracked(answer(toRequest(target, init, origin), ip)),
    webhook: async (target, { ip, ...delivery }) =>
      tracked(answer(signWebhook(toUrl(target, origin), delivery), ip)),
    settled: () => background.settled(),
  }
}

/**
 * The second argument of `fetch`. The address and the settings can be read from it but are not
 * among its keys, so the app takes it for a Worker's bindings and shows it as `env`.
 */
function hostOf(ip: string, { env, services }: TestAppOptions): object {
  checkIp(ip)
  const hidden = new Map<PropertyKey, unknown>([
    ['remoteAddr', { hostname: ip }],
    [testSettings, { services, env } satisfies TestSettings],
  ])
  return new Proxy(env ?? environment(undefined), {
    get: (variables, key) => (hidden.has(key) ? hidden.get(key) : Reflect.get(variables, key)),
  })
}

function toRequest(
  target: string | URL | Request,
  { json, ...init }: TestRequestInit,
  origin: string,
): Request {
  const input = target instanceof Request ? target : toUrl(target, origin)
  // Node refuses a stream as the body without `duplex`, which the DOM's types lack.
  if (json === undefined) return new Request(input, { duplex: 'half', ...init } as RequestInit)
  if (init.body) throw new TypeError('A request has json or a body, not both')
  const request = new Request(input, {
    method: target instanceof Request ? target.method : 'POST',
    ...init,
    // Text would be given a type of its own.
    body: new TextEncoder().encode(JSON.stringify(json)),
  })
  if (!request.headers.has('Content-Type')) request.headers.set('Content-Type', 'application/json')
  return request
}

function toUrl(target: string | URL, origin: string): string {
  const text = String(target)
  // Joined as text: resolving `//a` against the origin would make `a` the host.
  if (text.startsWith('/')) return new URL(origin).origin + text
  if (isWebUrl(text)) return text
  throw new TypeError(`"${text}" is not a path that starts with a slash, or an http(s) URL`)
}

function isWebUrl(text: string): boolean {
  return /^https?:\/\//i.test(text) && URL.canParse(text)
}

function checkSetup(app: Fetchable, { ip, services, origin }: TestAppOptions): void {
  if (typeof app?.fetch !== 'function') {
    throw new TypeError('testApp takes the app that createApp() returned')
  }
  if (services !== undefined && !(services instanceof Services)) {
    throw new TypeError('services must come from createServices()')
  }
  if (origin !== undefined && !(isWebUrl(origin) && new URL(origin).pathname === '/')) {
    throw new TypeError(
      `The origin is a scheme and a host, as in https://example.com, not ${origin}`,
    )
  }
  if (ip !== undefined) checkIp(ip)
}

function checkIp(ip: string): void {
  if (!parseAddress(ip)) throw new TypeError(`"${ip}" is not an IP address`)
}
