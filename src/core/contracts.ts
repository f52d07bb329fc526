// The interfaces through which the ways of declaring routes, and the features, plug into the core.
// They refer to one another, so they share a file.
import type { ExecutionContext, MiddlewareHandler } from 'hono'
import type { RouterRoute } from 'hono/types'
import type { HttpError } from '../http/errors.ts'
import type { Limits } from '../http/limits.ts'
import type { ClientIp } from '../http/request.ts'
import type { Search } from '../match/matcher.ts'
import type { Awaitable } from '../primitives/awaitable.ts'
import type { ControllerClass } from './controller.ts'
import type { HonoLink } from './hono/link.ts'
import type { Hooks } from './hooks.ts'
import type { InputRules } from './input-types.ts'
import type { ManifestNode } from './manifest-node.ts'
import type { Outgoing } from './outgoing.ts'
import type { RouteDescription } from './route-description.ts'
import type { Env, Scope } from './scope-types.ts'
import type { Token } from './services/token.ts'
import type { Verb } from './verbs.ts'

// The app

/** Receives failures, with what was thrown, and the account of each request in debug mode. */
export type Log = (message: string, error?: unknown) => void

export interface AppOptions {
  /** The default export of `routes.gen.ts`. */
  routes: Manifest
  /** Makes a method with no guard on its way, and no `public: true` in its rules, answer 500. */
  requireGuards?: boolean
  /** Logs how each request resolves, and shows stacks to the client. Never in production. */
  debug?: boolean | ((env: Env) => boolean)
  /** Decides `request.ip`. By default no forwarding header is believed. */
  clientIp?: ClientIp
  limits?: Partial<Limits>
  /** Defaults to the console. */
  log?: Log
  /** What `inject()` draws on, from `createServices()`. */
  services?: Injector
  /** Domains, scheme, trailing slash and languages, from `site()` in `dunder/routing`. */
  site?: Layer
  /** The page cache, from `pageCache()` in `dunder/view`. */
  cache?: Layer
}

/** What `dunder build` writes to `routes.gen.ts`. Its shape is private to one version of Dunder. */
export interface Manifest {
  root: ManifestNode
  /** Present only when the app has declared routes, so that no other app bundles their code. */
  groups?: Layer
  /** For `dunder/view`, which knows the shape. */
  views?: object
  /** For `dunder/command`, which knows the shape. */
  commands?: object
}

/** The settings of one app, with the defaults filled in. */
export interface AppState extends AppOptions {
  limits: Limits
  log: Log
  find: Finder
  /** The Hono app. A plain Hono app that uses Dunder's middleware has none here. */
  instance: object | undefined
  /** What was added with `app.use`, `app.get` and the like, in order. */
  honoRoutes: readonly RouterRoute[]
  /** The steps of those that match a path, which is taken to be below the app's base path. */
  middlewareAt(method: string, path: string): readonly ChainStep[]
  /** What was given to `app.onError` and `app.notFound`. It is tried after every `_error` file. */
  lastResort: ErrorHandler | undefined
}

export const layerHooks: unique symbol = Symbol()

/** An optional part of the app that takes a hand in finding routes. */
export interface Layer {
  readonly [layerHooks]: {
    wrapFinder(find: Finder, app: AppState): Finder
    /** The path for Hono's middleware to match, so that it sees what the routes will. */
    routedPath?(path: string): string
  }
}

export const injectInto: unique symbol = Symbol()

/** All that the core knows of a container, so that an app without services bundles none. */
export interface Injector {
  [injectInto]<Service>(exchange: Exchange, token: Token<Service>): Service
}

// One request

/** Dunder's state for one request. The app's own code never sees it: that gets `scope`. */
export interface Exchange {
  readonly app: AppState
  readonly scope: HandlerScope
  readonly lookup: Lookup
  readonly hono: HonoLink
  readonly outgoing: Outgoing
  /** Made on first use; `existingHooks` does not make them. */
  readonly hooks: Hooks
  readonly existingHooks: Hooks | undefined
  /** The request, or the one that Hono middleware has put in its place. */
  readonly raw: Request
  readonly method: string
  /** The second and third arguments of `fetch`. */
  readonly host: unknown
  readonly execution: ExecutionContext | undefined
  limits: Limits
  /** The latest error, as it was thrown. */
  error: Error | undefined
  /** The controller of the last route file on the way, made once for its `enter()` and its handler. */
  controller: object | undefined
  /** Whether the response has been handed to the runtime. */
  isAnswered: boolean

  /** A feature's own state for this request. */
  get<Value>(key: StateKey<Value>): Value | undefined
  set<Value>(key: StateKey<Value>, value: Value): void
  /** Runs `work` once a request, and gives its result or its throw to every caller of the same name. */
  once<Result>(name: unknown, work: () => Result): Result
  /** Writes to the app's log, with the request's method and path in front. */
  log(event: string, error?: unknown): void
}

/** A symbol under which a feature keeps a value of one type: `const key: StateKey<string> = Symbol()`. */
export type StateKey<Value> = symbol & { readonly value?: Value }

/** The handler's argument, with the members that steps fill in. */
export interface HandlerScope extends Scope {
  params: Record<string, string>
  context: object
  body: unknown
  query: unknown
  headers: unknown
  /** A declared route's unnamed captures. */
  args?: unknown[] | undefined
  /** What a declared route's `after` middleware is shown. */
  response?: Response
}

/** The search for a request's route, and what it has found. */
export interface Lookup extends Search {
  /** The path as it came, mount prefix included. */
  readonly sentPath: string
  /** The prefix that the app is mounted under. `path` is what follows it. */
  base: string
  isStarted: boolean
  /** Set once the route is known to answer. */
  route: Route | undefined
  /** Made from the captures on first use, unless the finder sets them. */
  params: Record<string, string> | undefined
  /** The nearest first. */
  errorHandlers: readonly ErrorHandler[]
  /** The deepest folder that the path got to. */
  folder: Folder | undefined
  /** The canonical path where it is not `path`, as with a language prefix. */
  canonicalPath: string | undefined
  /** The canonical origin, when the request came to another. */
  canonicalOrigin: string | undefined
}

/** What a folder contributes to the answers below it that no route gives. */
export interface Folder {
  headerSteps(): Awaitable<readonly ChainStep[]>
}

/** Resolves `exchange.lookup.path`, and leaves the captures and the error handlers in the look-up. */
export type Finder = (exchange: Exchange) => Awaitable<Route | undefined>

/** Answers an error as a handler would, or returns nothing to leave it to the next one up. */
export type ErrorHandler = (error: HttpError, exchange: Exchange) => unknown

// Routes

/** What a path resolves to. */
export interface Route {
  endpoints: Map<Verb, Endpoint>
  /** By method. A client names the method, so this has no prototype to find `constructor` in. */
  chains: Record<string, Chain | undefined>
  /** The methods that have a handler. */
  allowed: string[]
  /** The path in Hono's spelling, such as `/companies/:slug`. */
  template: string
  /** Names the captures, where the finder does not set the look-up's `params` itself. */
  params?: ((captures: string[]) => Record<string, string>) | undefined
  /** Whether its URL has no language prefix on a site with languages. */
  absolute?: boolean | undefined
}

/** One method of a route, as any way of declaring routes describes it. */
export interface Endpoint {
  file: string
  /** The name of the handler's method or function. */
  name: string
  /** Middleware and guards, outermost first. */
  steps: readonly ChainStep[]
  rules?: InputRules | undefined
  handler: Handler
  /** Adds work after the handler, once its result has been held to `returns`. */
  around?: ((handler: Handler) => Handler) | undefined
}

/** Returns whatever a handler may. */
export type Handler = (exchange: Exchange) => unknown

/** One method of a route, ready to run. The last step is the handler. */
export interface Chain {
  steps: readonly ChainStep[]
  limits: Limits
}

/** One link of a chain. `steps.ts` makes each kind. */
export interface ChainStep extends StepDetails {
  /** Does the step's work, and may return a promise. Only a step that `wraps` is given `next`. */
  run(exchange: Exchange, next: RunRest): unknown
  /** Says what the settled result of `run` means for the request. */
  conclude(result: unknown, exchange: Exchange): StepOutcome
  wraps: boolean
}

export interface StepDetails {
  /** What traces call it, unless it is not worth their mention. */
  label?: string | undefined
  /** Whether the code that runs is Dunder's own, so that a 4xx which it throws is no failure of the app. */
  isBuiltIn?: boolean | undefined
  /** What it answers or adds to beside its route's own methods: a preflight, or every request below its folder. */
  covers?: 'preflight' | 'everything' | undefined
  /** If given, the step is passed over for the requests that this refuses. */
  appliesTo?: ((exchange: Exchange) => boolean) | undefined
  /** Set for a step that decides who may pass. Tools show it, and `requireGuards` asks for one. */
  guard?: GuardFacts | undefined
  /** The statuses with which it may refuse a request, for the OpenAPI document. */
  refusals?: readonly number[] | undefined
  /** For a route file's `enter()`: the file's path, for the guards that are `at` it. */
  enters?: string | undefined
  /** The controllers that it may make, for `dunder check` to try out. */
  makes?: readonly ControllerUse[] | undefined
  /** For middleware: the function, and the file that lists it. */
  listed?: { middleware: MiddlewareHandler; file: string } | undefined
}

export interface ControllerUse {
  Controller: ControllerClass
  file: string
  /** The methods that Dunder calls on it, beside the handlers. */
  hooks: readonly string[]
}

export interface GuardFacts {
  name: string
  /** The credentials that it asks for. */
  security?: RouteDescription['security']
}

/** An answer; other steps to go on with; or nothing, to go on with the next step. */
export type StepOutcome = Awaitable<Response> | readonly ChainStep[] | undefined

/** Runs the steps that follow. It never throws: an error comes back as its response. */
export type RunRest = () => Awaitable<Response>

/** The context of a request before any step has added to it. */
export const noContext: object = /* @__PURE__ */ Object.freeze({})
