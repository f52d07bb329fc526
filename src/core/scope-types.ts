import type { Context, Hono } from 'hono'
import type { HttpRequest } from '../http/request.ts'
import type { Token } from './services/token.ts'

/**
 * The app's bindings and variables, as `env` shows them. Add yours by augmenting it.
 *
 * @example
 * declare module 'dunder' {
 *   interface Env { JWT_SECRET: string }
 * }
 */
// biome-ignore lint/suspicious/noEmptyInterface: the app augments it
export interface Env {}

/** What `createApp` returns: a Hono app. */
export type App = Hono<{ Bindings: Env }>

/** No members. It stands in for a type argument that you have nothing to give for. */
export type Empty = Record<never, never>

/** What every handler, guard and controller can reach of the request in hand. */
export interface Scope<Params = Record<string, string>> {
  readonly request: HttpRequest
  /** What the named wildcards took, percent-decoded once. */
  readonly params: Params
  readonly env: Env
  /** The Hono context. Headers and cookies set on it are added to whatever is returned. */
  readonly hono: Context
  /** The service bound to a token or class. */
  inject<Service>(token: Token<Service>): Service
  /** Runs `work` once a request, and gives its result to every caller of the same name. */
  once<Result>(name: string, work: () => Result): Result
  /** Runs `work` on the finished response, which it may change or replace. A name is used once: the last wins. */
  beforeResponse(name: string, work: (response: Response) => unknown): void
  /** Runs `work` once the response is on its way. A failure is logged and harms nothing. */
  afterResponse(name: string, work: () => unknown): void
}

/** What a feature asks for when it needs the request in hand: a handler's argument, or a controller. */
export type AnyScope = Scope<unknown>

export const respond: unique symbol = Symbol()

/** A return value that writes its own response, as a view does. */
export interface Responder {
  [respond](scope: Scope, status?: number): Response | Promise<Response>
}
