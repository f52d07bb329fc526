// On a site with languages, a URL with a language and one without may belong to different routes.
import { languageNamed } from '../site-url.ts'
import type { Group, RouteDeclaration } from './group.ts'

interface Declared {
  declaration: RouteDeclaration
  group: Group
}

/** The language that an absolute route has as its own first segment, as in `/en/sitemap.xml`. */
export function languageInPattern(
  route: Declared,
  languages: readonly string[],
): string | undefined {
  const { declaration, group } = route
  if (!declaration.options.absolute) return undefined
  return languageNamed(group.place.segments[0] ?? declaration.pattern.segments[0], languages)
}

export function isAbsolute({ declaration }: Declared): boolean {
  return !!declaration.options.absolute
}

/** How many of a route's segments are names. */
export function nameCount({ declaration, group }: Declared): number {
  const segments = [...group.place.segments, ...declaration.pattern.segments]
  return segments.filter((segment) => typeof segment === 'string').length
}
