// Declared routes that disagree with the site's settings.
import type { AppState } from '../../core/contracts.ts'
import { hostTest, parseHost } from '../../match/host-names.ts'
import type { Site, SiteOptions } from '../site.ts'
import type { Group, RouteDeclaration } from './group.ts'
import { languageInPattern } from './languages.ts'

function settingsOf({ site }: AppState): SiteOptions {
  return (site as Site | undefined)?.options ?? {}
}

/** A Hono pattern sees a language only if it names it, so `/:language/sitemap.xml` would miss `/en/sitemap.xml`. */
export function refuseBlindMiddleware(route: RouteDeclaration, group: Group, app: AppState): void {
  const { languages = [] } = settingsOf(app)
  if (!languageInPattern({ declaration: route, group }, languages)) return
  const blind = app.honoRoutes.find(({ path }) => /^\/(?::|\*\/)/.test(path))
  const whole = group.place.literal + route.pattern.text
  const isListed = settingsOf(app).absolute?.includes(whole)
  if (blind && !isListed) {
    throw new TypeError(
      `${group.file}: the route ${route.pattern.text} starts with a language, which Hono's handler on ${blind.path} cannot see. Add '${whole}' to the site's absolute.`,
    )
  }
}

/** Why the site lets no request get to a route, if it does not. */
export function siteConflict({ options }: RouteDeclaration, app: AppState): string | undefined {
  const { scheme, domains, www } = settingsOf(app)
  if (scheme && options.scheme && scheme !== options.scheme)
    return `the site redirects every request to ${scheme}. Remove the route's scheme.`
  if (!domains || !options.domain) return undefined

  const isAllowed = hostTest(
    domains.map((host) => (typeof host === 'string' ? parseHost(host).hostname : host)),
  )
  const isServed = (host: string | RegExp): boolean => {
    if (typeof host !== 'string') return true
    const { hostname } = parseHost(host)
    const bare = hostname.replace(/^www\./, '')
    const names = www === undefined ? [hostname] : [hostname, www ? `www.${bare}` : bare]
    return names.some((hostname) => isAllowed({ protocol: '', hostname, port: '' }))
  }
  return [options.domain].flat().some(isServed)
    ? undefined
    : `the site does not answer on ${options.domain}. Add it to the site's domains.`
}
