import { defaultLimits, mergeLimits } from '../http/limits.ts'
import type { AppOptions, AppState, Log } from './contracts.ts'

/** The state of an app that finds no route yet. */
export function createAppState(options: AppOptions): AppState {
  return {
    ...options,
    limits: mergeLimits(defaultLimits, options.limits),
    log: options.log ?? logToConsole,
    find: () => undefined,
    instance: undefined,
    honoRoutes: [],
    middlewareAt: () => [],
    lastResort: undefined,
  }
}

// A message holds a path, whose percent signs the console would read as a format.
export const logToConsole: Log = (message, error) =>
  error === undefined ? console.log('%s', message) : console.error('%s', message, error)

/** Where the Hono app keeps its state, for the tools and features that are handed an app. */
export const appStateKey: unique symbol = Symbol()

/** It also takes `{ fetch: app.fetch }`, as an app's main file may export. */
export function stateOf(app: unknown): AppState {
  type Holder = { [appStateKey]?: AppState; fetch?: Holder } | undefined
  const state = (app as Holder)?.[appStateKey] ?? (app as Holder)?.fetch?.[appStateKey]
  if (!state) throw new TypeError('Expected the app that createApp() returned')
  return state
}
