import {
  type AppState,
  type Finder,
  type Layer,
  type Lookup,
  layerHooks,
  type Route,
  type StateKey,
} from '../core/contracts.ts'
import { exchangeOf } from '../core/scope.ts'
import type { AnyScope } from '../core/scope-types.ts'
import { NotFoundError } from '../http/errors.ts'
import { decodePath } from '../http/path.ts'
import { isHostAmong } from '../match/host-names.ts'
import { parsePattern } from '../match/patterns/parse.ts'
import { readSegments } from '../match/patterns/read.ts'
import { andThen } from '../primitives/awaitable.ts'

export interface SiteOptions {
  /** The host names the site answers on. Any other gets a 404. */
  domains?: readonly (string | RegExp)[]
  scheme?: 'http' | 'https'
  /** Whether the host starts with `www.`. */
  www?: boolean
  /** Whether paths end in a slash. One that ends in a file name never does. */
  trailingSlash?: boolean
  /** The first segment of every path. A URL without one is sent to the first. */
  languages?: readonly string[]
  /** Patterns of the paths that have no language, such as `/api/(:root)`. */
  absolute?: readonly string[]
  /** Other sites' addresses by name, for links. */
  sites?: Record<string, string>
  /** Addresses of folders of assets by name, for links. */
  assets?: Record<string, string>
}

export const spellPath: unique symbol = Symbol()

const currentLanguage: StateKey<string | undefined> = Symbol()

export interface Site extends Layer {
  readonly options: SiteOptions
  /** The site's way to write a route's path. */
  [spellPath](path: string, language: string | undefined, absolute: boolean | undefined): string
}

/**
 * Settings for every route of an app. Whatever is wrong with a URL is put right in one redirect.
 *
 * @example
 * createApp({ routes, site: site({ scheme: 'https', www: false, languages: ['en', 'fa'] }) })
 */
export function site(options: SiteOptions): Site {
  const { languages = [], trailingSlash } = options
  checkOptions(options)
  const exempt = (options.absolute ?? []).map((text) => parsePattern(text))

  const split = (path: string): [language: string | undefined, rest: string] => {
    const [head = ''] = /^\/[^/]*/.exec(path) ?? []
    const name = decodePath(head).slice(1).toLowerCase()
    const language = languages.find((each) => each.toLowerCase() === name)
    return [language, language ? path.slice(head.length) : path]
  }

  const withSlash = (path: string): string =>
    trailingSlash && !endsInFileName(path) ? `${path}/` : path

  const spell: Site[typeof spellPath] = (path, language = languages[0], absolute) => {
    const isExempt =
      absolute || exempt.some((pattern) => readSegments(pattern, path.split('/').slice(1)))
    return withSlash(language && !isExempt ? `/${language}${path}` : path)
  }

  const settle = (route: Route | undefined, lookup: Lookup, sent: string | undefined): void => {
    const { path } = lookup
    lookup.canonicalPath = route
      ? spell(path, sent, route.absolute)
      : withSlash(sent ? `/${sent}${path}` : path)
  }

  const routedPath = (path: string): string => {
    // Hono has decoded this path already, and a second decoding must not fail or differ.
    const [language, rest] = split(path.replaceAll('%', '%25'))
    return language ? rest.replaceAll('%25', '%') || '/' : path
  }

  const wrapFinder =
    (find: Finder, app: AppState): Finder =>
    (exchange) => {
      const { lookup, scope, hono } = exchange
      lookup.canonicalOrigin = correctOrigin(scope.request.url, options)
      const isBelowHost = hono.isHosted && lookup.base
      if (isBelowHost && (languages.length || trailingSlash)) refuseBlindGuards(app)
      const [sent, rest] = split(lookup.path)
      lookup.path = rest
      exchange.set(currentLanguage, sent ?? languages[0])
      return andThen(find(exchange), (route) => {
        settle(route, lookup, sent)
        return route
      })
    }

  return { options, [spellPath]: spell, [layerHooks]: { wrapFinder, routedPath } }
}

/** The language of the request's URL, or the site's first; `undefined` on a site without languages. */
export function languageOf(scope: AnyScope): string | undefined {
  return exchangeOf(scope).get(currentLanguage)
}

function endsInFileName(path: string): boolean {
  return path.slice(path.lastIndexOf('/'), -1).includes('.')
}

function checkOptions({ scheme, languages = [] }: SiteOptions): void {
  if (scheme && scheme !== 'http' && scheme !== 'https')
    throw new TypeError(`The scheme is http or https, not ${scheme}`)
  const bad = languages.find((language) => !/^[a-z][\w-]*$/i.test(language))
  if (bad !== undefined) throw new TypeError(`"${bad}" is not a language code`)
}

/** The origin that a URL should have, if it has another. */
function correctOrigin(url: URL, { domains, scheme, www }: SiteOptions): string | undefined {
  const isAllowed = (host: string): boolean => !domains || isHostAmong(host, domains)
  const bare = url.hostname.replace(/^www\.(?=.)/, '')
  const isName = bare.includes('.') && !/^[\d.]+$/.test(bare)
  const preferred = www === undefined || !isName ? url.hostname : www ? `www.${bare}` : bare
  const hostname = [preferred, url.hostname].find(isAllowed)
  if (!hostname)
    throw new NotFoundError('This site does not answer on that host', { code: 'host_unknown' })

  const protocol = scheme ? `${scheme}:` : url.protocol
  if (hostname === url.hostname && protocol === url.protocol) return undefined
  // The port that served one scheme does not serve the other.
  return `${protocol}//${hostname}${url.port && protocol === url.protocol ? `:${url.port}` : ''}`
}

/** A host app matches middleware against the path as sent, so `app.use('/admin')` would miss `/en/admin`. */
function refuseBlindGuards({ honoRoutes }: AppState): void {
  const guarded = honoRoutes.find(({ path }) => path !== '/*')
  if (guarded) {
    throw new TypeError(
      `A mounted app with languages or trailing slashes cannot have Hono handlers on a path (${guarded.path}). Use a route file's guard.`,
    )
  }
}
