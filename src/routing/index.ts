export type { PlaceholderTypes } from '../match/patterns/types.ts'
export { type ConventionOptions, convention } from './convention.ts'
export { type CurrentAction, currentAction } from './declared/current-action.ts'
export { defineRoutes, type RouteGroup } from './declared/define-routes.ts'
export type {
  Bound,
  Controllers,
  Declared,
  RouteInput,
  RouteOptions,
  Router,
} from './declared/router-types.ts'
export { trigger } from './declared/trigger.ts'
export { decorators, OnError, Prefix, Route } from './decorators.ts'
export { type Links, links } from './links/links.ts'
export type { LinkOptions, NamedRoutes } from './links/types.ts'
export { languageOf, type Site, type SiteOptions, site } from './site.ts'
