import type { RouterRoute } from 'hono/types'
import type { HttpError } from '../http/errors.ts'
import { defaultLimits, type Limits, mergeLimits } from '../http/limits.ts'
import type { ClientIp } from '../http/request.ts'
import type { Manifest } from '../routing/manifest.ts'
import type { Exchange } from './exchange.ts'
import type { ErrorHandler } from './recover.ts'
import type { Layer } from './route.ts'
import type { Token } from './services/token.ts'
import type { Env } from './types.ts'

/** Receives failures, with what was thrown, and the account of each request in debug mode. */
export type Log = (message: string, error?: unknown) => void

/** All that the core knows of a container, so that an app without services bundles none. */
export interface Injector {
  '~inject'<Service>(token: Token<Service>, exchange: Exchange): Service
}

export interface AppOptions {
  /** The default export of `routes.gen.ts`. */
  routes: Manifest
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

/** The settings of one app, with the defaults filled in. */
export interface AppState extends AppOptions {
  limits: Limits
  log: Log
  /** The Hono app, once there is one. */
  instance?: { routes: RouterRoute[] }
  /** What the user gave to `app.onError` and `app.notFound`, tried after every `_error` file. */
  lastResort?: ErrorHandler
  notFound?: HttpError
}

/** Where the Hono app keeps its state, for the tools and features that are handed an app. */
export const stateKey = '~dunder'

export function stateOf(app: unknown): AppState {
  const state = (app as { [stateKey]?: AppState } | undefined)?.[stateKey]
  if (!state) throw new TypeError('Expected the app that createApp() returned')
  return state
}

export function createAppState(options: AppOptions): AppState {
  const limits = mergeLimits(defaultLimits, options.limits)
  return { ...options, limits, log: options.log ?? logToConsole }
}

// A message holds a path, whose percent signs the console would read as a format.
export const logToConsole: Log = (message, error) =>
  error === undefined ? console.log('%s', message) : console.error('%s', message, error)
