import type { AppState } from '../../core/contracts.ts'
import { decoratorRules, type Group, type RouteDeclaration } from './group.ts'
import { covering } from './scoped.ts'
import { siteConflict } from './site-mistakes.ts'

/** What a group declares that no request can get to, so that only a check of the whole group finds it. */
export function deadSettings(group: Group, routes: RouteDeclaration[], app: AppState): string[] {
  const idleGuards = group.before
    .filter((guard) => !routes.some((route) => covering(route, [guard]).length))
    .map(
      ({ pattern }) =>
        `${group.file}: the middleware on ${pattern.text} matches no route of this file, and guards no other. Correct its pattern and methods, or remove it.`,
    )
  const deadRoutes = routes.flatMap((route, at) => {
    const reason = siteConflict(route, app) ?? lostToEarlier(route, routes.slice(0, at))
    return reason ? `${group.file}: the route ${route.pattern.text} can never match: ${reason}` : []
  })
  return [...idleGuards, ...deadRoutes]
}

function lostToEarlier(route: RouteDeclaration, earlier: RouteDeclaration[]): string | undefined {
  const isLost =
    isGuarded(route) &&
    earlier.some(
      (other) =>
        other.pattern.text === route.pattern.text &&
        !other.applies &&
        !isGuarded(other) &&
        !other.options.absolute === !route.options.absolute &&
        route.methods.every((verb) => other.methods.includes(verb)),
    )
  return isLost
    ? 'an earlier route takes its requests, without its guards. Remove one of them.'
    : undefined
}

function isGuarded({ options }: RouteDeclaration): boolean {
  const { guards, middleware, use, importRules } = { ...options[decoratorRules], ...options }
  return !!(guards?.length || middleware?.length || use?.length || importRules)
}
