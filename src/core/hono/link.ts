import type { Context, ExecutionContext } from 'hono'
import { getPathNoStrict, mergePath } from 'hono/utils/url'
import type { Scope } from '../scope-types.ts'
import { type Matched, type MatchResult, matchResultOf, reportMatched } from './match-result.ts'
import { OwnContext } from './own-context.ts'
import { shareBody } from './shared-body.ts'

/** What a link needs of its request. */
export interface LinkOwner {
  readonly sent: Request
  readonly method: string
  readonly host: unknown
  readonly execution: ExecutionContext | undefined
  readonly scope: Scope
  readonly outgoing: { holdBack(): void }
  answerMiss(): Response | Promise<Response>
  answerError(thrown: unknown): Response | Promise<Response>
}

/** What the app's Hono router made of a request. */
export interface HonoMatch {
  /** What `c.req.path` is to be. */
  path: string
  result: MatchResult
  /** The app's base path, with its parameters, if the request is below it. */
  base: Matched | undefined
}

const linkKey: unique symbol = Symbol()

type Linked = Context & { [linkKey]?: HonoLink | undefined }

/** The tie between one request and its Hono context, which is made only if something asks for it. */
export class HonoLink {
  readonly owner: LinkOwner
  existing: Context | undefined
  match: HonoMatch | undefined
  /** Whether the context is that of a Hono app which this one is mounted in. */
  isHosted = false
  /** The link that a hosted context had before: that of a Dunder app further out. */
  outer: HonoLink | undefined
  /** The body, if the host had read it before this app saw the request. */
  takenBody: Promise<ArrayBuffer> | undefined
  /** Whether the first answer had a `Content-Encoding`, before any middleware saw it. */
  wasEncoded: boolean | undefined
  /** The place of the running handler among those matched, and the template of Dunder's route once found. */
  #position = -1
  #template: string | undefined
  /** What `hono/route` reads, if the context was made here. It is a copy, since `showRoute` adds to it. */
  #matched: Matched[] | undefined

  constructor(owner: LinkOwner) {
    this.owner = owner
  }

  static of(context: Context): HonoLink | undefined {
    return (context as Linked)[linkKey]
  }

  get context(): Context {
    return this.existing ?? this.#createContext()
  }

  /** Whether the request came to a Dunder app first, and not to a plain Hono app. */
  get startedInDunder(): boolean {
    return !this.isHosted || (this.outer?.startedInDunder ?? false)
  }

  /** Takes the context of the Hono app that this one is mounted in. */
  enterHost(context: Context): void {
    this.isHosted = true
    this.outer = HonoLink.of(context)
    this.#attach(context)
  }

  /** Hands a hosted context back to the Dunder app further out, if there is one. */
  leaveHost(): void {
    if (this.outer) (this.existing as Linked)[linkKey] = this.outer
  }

  /** Makes `c.req.param()` and `hono/route` speak of the next of the matched handlers. */
  showNextHandler(): void {
    this.#position++
    if (this.existing) this.existing.req.routeIndex = this.#position
  }

  /** Makes `hono/route` report Dunder's route as the last one matched. */
  showRoute(template: string): void {
    this.#template = template
    const context = this.existing
    if (!context) return
    if (this.#matched) {
      context.req.routeIndex = this.#matched.push(routeEntry(this.match?.base, template)) - 1
      return
    }
    const [matched] = matchResultOf(context)
    const { routeIndex } = context.req
    const own = routeEntry(matched[routeIndex], template)
    reportMatched(context, [...matched.slice(0, routeIndex), own])
  }

  #createContext(): Context {
    const { owner, match } = this
    this.#matched = [...(match?.result[0] ?? [])]
    const options = {
      env: owner.host,
      executionCtx: owner.execution,
      path: match?.path ?? getPathNoStrict(owner.sent),
      matchResult: [this.#matched, match?.result[1]],
      notFoundHandler: () => owner.answerMiss(),
      errorHandler: (error: Error) => owner.answerError(error),
    }
    const context: Context = new OwnContext(owner.sent, options as never)
    this.#attach(context)
    if (this.#template !== undefined) this.showRoute(this.#template)
    else if (this.#position > 0) context.req.routeIndex = this.#position
    return context
  }

  /** From here on, Hono and Dunder see one body and one set of parameters. */
  #attach(context: Linked): void {
    const { method, scope, outgoing } = this.owner
    const { req } = context
    if (method !== 'GET' && method !== 'HEAD') this.takenBody = shareBody(context, scope)
    const honoParam = req.param
    req.param = ((name?: string) => {
      const params: Record<string, string> = { ...honoParam.call(req), ...scope.params }
      return name ? params[name] : params
    }) as typeof req.param
    // Headers that are set on the context come between the handler's and the fixed ones.
    outgoing.holdBack()
    context[linkKey] = this
    this.existing = context
  }
}

/** Dunder's route as Hono would list it. `mount` is the `/*` entry of the prefix that it is under. */
function routeEntry(mount: Matched | undefined, template: string): Matched {
  if (!mount) return [[route, { basePath: '/', path: template, method: 'ALL', handler: route }], {}]
  const [[handler, { path }], params] = mount
  const basePath = path.slice(0, -'/*'.length) || '/'
  const entry = { basePath, path: mergePath(basePath, template), method: 'ALL', handler }
  return [[handler, entry], params]
}

/** Stands for Dunder's route where Hono lists a handler. Nothing calls it. */
function route(): void {}
