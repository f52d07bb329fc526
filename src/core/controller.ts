import type { Context, MiddlewareHandler } from 'hono'
import type { HttpError } from '../http/errors.ts'
import type { HttpRequest } from '../http/request.ts'
import type { ContextOf, InheritedOf, ParamsOf, RoutePath } from './context-types.ts'
import type { Guard } from './guards/guard-types.ts'
import type { InputRules } from './input-types.ts'
import type { Empty, Env, Scope } from './scope-types.ts'
import type { Token } from './services/token.ts'

/** What a controller is made from: the handler's argument, and how things stood when its turn came. */
export interface Frame {
  readonly scope: Scope & { readonly context: object }
  readonly inherited: object
  readonly segment: string
}

/**
 * The base of a route file's class. One is made for each request. Give it a method for each verb
 * it answers (`get`, `post`, …) and, for itself and everything below it, `static guards` and an `enter()`.
 *
 * @example
 * // routes/companies/__.ts
 * export default class Company extends HttpController<'/companies/__'> {
 *   async enter() { return { company: await findCompany(this.segment) } }
 *   get() { return this.context.company }
 * }
 */
export abstract class HttpController<Path extends RoutePath = never>
  implements Scope<ParamsOf<Path>>
{
  // One field only: a store in a constructor that hundreds of classes share cannot be optimised.
  readonly #frame: Frame

  /** @internal */
  static scopeOf<Path extends RoutePath>(controller: HttpController<Path>): Scope {
    return controller.#frame.scope
  }

  constructor(frame: unknown) {
    this.#frame = frame as Frame
  }

  /** What the ancestors and this class's guards added to the context. Read this one inside `enter()`. */
  get inherited(): InheritedOf<Path> {
    return this.#frame.inherited as InheritedOf<Path>
  }

  /** `inherited`, and what this controller's own `enter()` returned. */
  get context(): ContextOf<Path> {
    return this.#frame.scope.context as ContextOf<Path>
  }

  /** The part of the path that this file matched, percent-decoded once. */
  get segment(): string {
    return this.#frame.segment
  }

  get params(): ParamsOf<Path> {
    return this.#frame.scope.params as ParamsOf<Path>
  }

  get request(): HttpRequest {
    return this.#frame.scope.request
  }

  get env(): Env {
    return this.#frame.scope.env
  }

  get hono(): Context {
    return this.#frame.scope.hono
  }

  inject<Service>(token: Token<Service>): Service {
    return this.#frame.scope.inject(token)
  }

  once<Result>(name: string, work: () => Result): Result {
    return this.#frame.scope.once(name, work)
  }

  beforeResponse(name: string, work: (response: Response) => unknown): void {
    this.#frame.scope.beforeResponse(name, work)
  }

  afterResponse(name: string, work: () => unknown): void {
    this.#frame.scope.afterResponse(name, work)
  }
}

/**
 * The base of an `_error.ts` file's class, which answers errors and 404s at and below its folder.
 *
 * @example
 * export default class extends ExceptionHandler {
 *   exec(error: HttpError) { return { problem: error.message } }
 * }
 */
export abstract class ExceptionHandler extends HttpController {
  /** Returns the answer, sent with the error's status unless it names one; or nothing, to pass the error up. */
  abstract exec(error: HttpError, scope: Scope): unknown
}

export interface ControllerClass {
  new (frame: unknown): Empty
  readonly prototype: object
  readonly use?: readonly MiddlewareHandler[]
  readonly guards?: readonly Guard[]
  readonly input?: { readonly [method: string]: InputRules }
}

export type ExceptionHandlerClass = new (frame: unknown) => Pick<ExceptionHandler, 'exec'>
