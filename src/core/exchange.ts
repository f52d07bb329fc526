import type { ExecutionContext } from 'hono'
import type { Limits } from '../http/limits.ts'
import { sentPath, tidyPath } from '../http/path.ts'
import type { ClientIp, RequestSource } from '../http/request.ts'
import { outcomeOf } from '../primitives/awaitable.ts'
import type { AppState, Exchange, HandlerScope, Lookup, StateKey } from './contracts.ts'
import { HonoLink, type LinkOwner } from './hono/link.ts'
import { Hooks } from './hooks.ts'
import { Outgoing } from './outgoing.ts'
import { recover, recoverFromMiss } from './recover.ts'
import { RequestScope } from './scope.ts'

/** `Exchange` describes the members. Whatever a request may not need is made on first use. */
export class RequestExchange implements Exchange, RequestSource, LinkOwner {
  readonly app: AppState
  readonly sent: Request
  readonly method: string
  readonly host: unknown
  readonly execution: ExecutionContext | undefined
  readonly lookup: Lookup
  readonly scope: HandlerScope = new RequestScope(this)
  readonly hono: HonoLink = new HonoLink(this)
  readonly outgoing: Outgoing = new Outgoing()
  limits: Limits
  error: Error | undefined
  controller: object | undefined
  existingHooks: Hooks | undefined
  isAnswered = false
  #state: Map<unknown, unknown> | undefined

  constructor(app: AppState, request: Request, host: unknown, execution?: ExecutionContext) {
    this.app = app
    this.sent = request
    this.method = request.method
    this.host = host
    this.execution = execution
    this.limits = app.limits
    const isTraced = typeof app.debug === 'function' ? app.debug(this.scope.env) : app.debug
    this.lookup = createLookup(sentPath(request.url), isTraced ? [] : undefined)
  }

  get raw(): Request {
    return this.hono.existing?.req.raw ?? this.sent
  }

  get hooks(): Hooks {
    this.existingHooks ??= new Hooks(this)
    return this.existingHooks
  }

  get<Value>(key: StateKey<Value>): Value | undefined {
    return this.#state?.get(key) as Value | undefined
  }

  set<Value>(key: StateKey<Value>, value: Value): void {
    this.#state ??= new Map()
    this.#state.set(key, value)
  }

  once<Result>(name: unknown, work: () => Result): Result {
    const key = name as StateKey<() => Result>
    const outcome = this.get(key) ?? outcomeOf(work)
    this.set(key, outcome)
    return outcome()
  }

  log(event: string, error?: unknown): void {
    this.app.log(`${this.method} ${this.lookup.sentPath} ${event}`, error)
  }

  // For `HttpRequest`.

  get base(): string {
    return this.lookup.base
  }

  get path(): string {
    return this.lookup.path
  }

  get clientIp(): ClientIp | undefined {
    return this.app.clientIp
  }

  get takenBody(): Promise<ArrayBuffer> | undefined {
    return this.hono.takenBody
  }

  // For the Hono context.

  answerMiss(): Response | Promise<Response> {
    return recoverFromMiss(this)
  }

  answerError(thrown: unknown): Response | Promise<Response> {
    return recover(thrown, this)
  }
}

const noHandlers: readonly never[] = []

function createLookup(sentPath: string, trace: string[] | undefined): Lookup {
  return {
    sentPath,
    base: '',
    path: tidyPath(sentPath),
    captures: [],
    trace,
    isStarted: false,
    route: undefined,
    params: undefined,
    errorHandlers: noHandlers,
    folder: undefined,
    canonicalPath: undefined,
    canonicalOrigin: undefined,
  }
}
