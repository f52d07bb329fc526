export {
  type ConventionOptions,
  type CurrentAction,
  convention,
  currentAction,
} from './convention.ts'
export { trigger } from './declared/error-handlers.ts'
export { defineRoutes } from './declared/router.ts'
export type { Controllers, RouteInput, RouteOptions, Router } from './declared/router-types.ts'
export { decorators, OnError, Prefix, Route } from './decorators.ts'
export { type Links, links } from './links/links.ts'
export type { LinkOptions, NamedRoutes } from './links/types.ts'
export type { PlaceholderTypes } from './patterns/types.ts'
export { languageOf, type SiteOptions, site } from './site.ts'
