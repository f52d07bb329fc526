import { Context, type ExecutionContext } from 'hono'
import { getPathNoStrict } from 'hono/utils/url'
import { outcomeOf, unwatched } from '../http/awaitable.ts'
import { NotFoundError } from '../http/errors.ts'
import { environment } from '../http/host.ts'
import type { Limits } from '../http/limits.ts'
import { plainPath, sentPath, tidyPath } from '../http/path.ts'
import { type ClientIp, HttpRequest, type RequestSource } from '../http/request.ts'
import type { Search } from '../routing/matcher.ts'
import type { AppState, Injector } from './app-state.ts'
import { Hooks } from './hooks.ts'
import type { ErrorHandler } from './recover.ts'
import type { Route } from './route.ts'
import type { Env, Scope } from './types.ts'

/** What a controller is made from: the exchange, as it stood when the controller's turn came. */
export interface Frame {
  readonly exchange: Exchange
  readonly inherited: object
  readonly segment: string
}

/** Where a Hono context keeps its exchange. */
export const exchangeKey = Symbol()

export type LinkedContext = Context & { [exchangeKey]?: Exchange }

const noContext = /* @__PURE__ */ Object.freeze({})
const noHandlers: ErrorHandler[] = []

/**
 * All the state of one request. Handlers get it as their argument, typed as `Input`, which shows
 * the public part. Whatever a request may not need is made on first use.
 */
export class Exchange implements Scope, RequestSource, Search {
  readonly app: AppState
  readonly sent: Request
  readonly host: unknown
  readonly execution: ExecutionContext | undefined
  readonly method: string
  /** The path as it came, mount prefix included. */
  readonly sentPath: string
  /** Whether the path came tidy and with no escape, so that no part of it needs decoding. */
  readonly hasPlainPath: boolean
  path: string
  base = ''
  captures: string[] = []
  trace: string[] | undefined
  route: Route | undefined
  errorHandlers = noHandlers
  limits: Limits
  context: object = noContext
  /** The route's own controller, made once for both its `enter()` and its handler. */
  controller: object | undefined
  /** The Hono context, if anything has asked for one. */
  linked: LinkedContext | undefined
  /** Work for the end of the request, if any was asked for. */
  pending: Hooks | undefined
  isAnswered = false

  // Set only by the features that need them.
  /** The exchange of the app that this one is mounted in. */
  declare outer: Exchange | undefined
  declare args: unknown[] | undefined
  declare body: unknown
  declare query: unknown
  declare headers: unknown
  /** What a declared route's `after` middleware is shown. */
  declare response: Response | undefined
  declare language: string | undefined
  /** The module whose controller is answering. */
  declare module: { name: string; services: Injector | undefined } | undefined
  /** The latest error as it was thrown, before it was made an `HttpError`. */
  declare thrown: Error | undefined
  declare takenBody: Promise<ArrayBuffer> | undefined
  /** Whether the response had a `Content-Encoding` before any middleware saw it. */
  declare handlerEncoded: boolean | undefined
  /** The canonical path where it is not `path`, as with a language prefix. */
  canonicalPath: string | undefined
  /** The canonical origin, when the request came to another. */
  canonicalOrigin: string | undefined

  #request: HttpRequest | undefined
  #params: Record<string, string> | undefined
  #results: Map<unknown, () => unknown> | undefined

  constructor(app: AppState, raw: Request, host: unknown, execution?: ExecutionContext) {
    this.app = app
    this.sent = raw
    this.host = host
    this.execution = execution
    this.method = raw.method
    const plain = plainPath(raw.url)
    this.hasPlainPath = !!plain
    this.sentPath = plain ?? sentPath(raw.url)
    this.path = plain ?? tidyPath(this.sentPath)
    this.limits = app.limits
    if (typeof app.debug === 'function' ? app.debug(this.env) : app.debug) this.trace = []
  }

  get raw(): Request {
    // Hono middleware may swap the request for another.
    return this.linked ? this.linked.req.raw : this.sent
  }

  get clientIp(): ClientIp | undefined {
    return this.app.clientIp
  }

  get request(): HttpRequest {
    this.#request ??= new HttpRequest(this)
    return this.#request
  }

  get params(): Record<string, string> {
    this.#params ??= this.route?.params?.(this.captures)
    return this.#params ?? {}
  }

  set params(params: Record<string, string>) {
    this.#params = params
  }

  get env(): Env {
    return environment(this.host) as Env
  }

  get hono(): Context {
    return (
      this.linked ??
      this.link(
        new Context(this.sent, {
          env: this.host,
          executionCtx: this.execution as ExecutionContext,
          path: getPathNoStrict(this.sent),
          notFoundHandler: () => {
            throw new NotFoundError()
          },
        }),
      )
    )
  }

  get hooks(): Hooks {
    this.pending ??= new Hooks(this)
    return this.pending
  }

  // These are getters so that they still work when taken out of the argument by destructuring.

  get inject(): Scope['inject'] {
    return (token) => {
      const services = this.app.services ?? this.module?.services
      if (!services) throw new Error(`Cannot inject ${token.name}: createApp has no services`)
      return services['~inject'](token, this)
    }
  }

  get once(): <Result>(name: unknown, work: () => Result) => Result {
    return <Result>(name: unknown, work: () => Result): Result => {
      this.#results ??= new Map()
      if (!this.#results.has(name)) this.#results.set(name, outcomeOf(work))
      return this.#results.get(name)?.() as Result
    }
  }

  get beforeResponse(): Scope['beforeResponse'] {
    return (name, work) => this.hooks.addBefore(name, work)
  }

  get afterResponse(): Scope['afterResponse'] {
    return (name, work) => this.hooks.addAfter(name, work)
  }

  /** The state for a new controller. */
  frame(segment = ''): Frame {
    return { exchange: this, inherited: this.context, segment }
  }

  log(event: string, error?: unknown): void {
    this.app.log(`${this.method} ${this.sentPath} ${event}`, error)
  }

  /** Ties a Hono context to this exchange, so that both see one body and one set of parameters. */
  link(hono: LinkedContext): Context {
    const { req } = hono
    if (this.method !== 'GET' && this.method !== 'HEAD') {
      if (req.raw.bodyUsed) this.takenBody = unwatched(req.arrayBuffer())
      // Hono would cache decoded text, which has lost its BOM and any invalid bytes, and obeys no limit.
      req.bodyCache = new SharedBody(this) as unknown as typeof req.bodyCache
    }
    const honoParam = req.param
    req.param = ((name?: string) => {
      const params: Record<string, string> = {
        ...honoParam.call(req),
        ...this.params,
      }
      return name ? params[name] : params
    }) as typeof req.param
    this.outer = hono[exchangeKey]
    hono[exchangeKey] = this
    this.linked = hono
    return hono
  }
}

/** Stands in for Hono's body cache, and claims to hold the bytes already. */
class SharedBody {
  readonly #exchange: Exchange

  constructor(exchange: Exchange) {
    this.#exchange = exchange
  }

  get arrayBuffer(): Promise<ArrayBuffer> {
    // Hono also reads this only to see whether it is set, and drops the promise.
    return unwatched(this.#exchange.request.bytes().then((bytes) => bytes.buffer))
  }
}
