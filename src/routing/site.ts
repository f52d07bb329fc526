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
import { type Address, hostTest } from '../match/host-names.ts'
import { parsePattern } from '../match/patterns/parse.ts'
import { readSegments } from '../match/patterns/read.ts'
import { andThen } from '../primitives/awaitable.ts'
import { checkOptions } from './options.ts'
import { hostAlias, languageNamed, sitePath } from './site-url.ts'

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
  checkSettings(options)
  const isAllowed = options.domains ? hostTest(options.domains) : () => true
  const exempt = (options.absolute ?? []).map((text) => parsePattern(text))
  const isExempt = (path: string, patterns = exempt): boolean =>
    patterns.some((pattern) => readSegments(pattern, path.split('/').slice(1)))
  // In `/en/sitemap.xml`, listed as absolute, the first segment is part of the route's own path.
  const keepingLanguage = exempt.filter(({ segments }) => languageNamed(segments[0], languages))

  const split = (path: string): [language: string | undefined, rest: string] => {
    const [head = ''] = /^\/[^/]*/.exec(path) ?? []
    const language = languageNamed(decodePath(head).slice(1), languages)
    const isCutOff = language && !isExempt(path.replace(/\/$/, ''), keepingLanguage)
    return [language, isCutOff ? path.slice(head.length) : path]
  }

  const withSlash = (path: string): string =>
    trailingSlash && !endsInFileName(path) ? `${path}/` : path

  const spell: Site[typeof spellPath] = (path, language = languages[0], absolute) =>
    withSlash(language && !absolute && !isExempt(path) ? `/${language}${path}` : path)

  const settle = (route: Route | undefined, lookup: Lookup, sent: string | undefined): void => {
    const { path } = lookup
    lookup.canonicalPath = route
      ? spell(path, sent, route.absolute)
      : withSlash(sent && !isExempt(path, keepingLanguage) ? `/${sent}${path}` : path)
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
      const { url } = scope.request
      const { hostname, alias } = correctHost(url, options.www, isAllowed)
      lookup.canonicalOrigin = correctOrigin(url, hostname, options.scheme)
      if (alias) exchange.set(hostAlias, alias)
      const isBelowHost = hono.isHosted && lookup.base
      if (isBelowHost && (languages.length || trailingSlash)) refuseBlindGuards(app)
      const [sent, rest] = split(lookup.path)
      const withLanguage = rest === lookup.path ? undefined : lookup.path
      if (languages.length) exchange.set(sitePath, { languages, withLanguage, isExempt })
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

const lists = ['domains', 'languages', 'absolute'] as const
const switches = ['www', 'trailingSlash'] as const

function checkSettings(options: SiteOptions): void {
  checkOptions('site()', options, [...lists, ...switches, 'scheme', 'sites', 'assets'])
  const notList = lists.find((name) => !Array.isArray(options[name] ?? []))
  if (notList) throw new TypeError(`site() takes a list for ${notList}`)
  const notSwitch = switches.find((name) => typeof (options[name] ?? false) !== 'boolean')
  if (notSwitch) throw new TypeError(`site() takes true or false for ${notSwitch}`)
  const { scheme, languages = [] } = options
  if (scheme && scheme !== 'http' && scheme !== 'https')
    throw new TypeError(`The scheme is http or https, not ${scheme}`)
  const bad = languages.find((language) => !/^[a-z][\w-]*$/i.test(language))
  if (bad !== undefined) throw new TypeError(`"${bad}" is not a language code`)
}

/** The host name that a URL should have, and the other name that `www` sends there. */
function correctHost(
  { protocol, hostname: sent, port }: Address,
  www: boolean | undefined,
  isAllowed: (address: Address) => boolean,
): { hostname: string; alias: string | undefined } {
  const bare = sent.replace(/^www\.(?=.)/, '')
  const isName = bare.includes('.') && !/^[\d.]+$/.test(bare)
  const both = www ? [`www.${bare}`, bare] : [bare, `www.${bare}`]
  const [preferred = sent, other] = www === undefined || !isName ? [] : both
  const hostname = [preferred, sent].find((hostname) => isAllowed({ protocol, hostname, port }))
  if (!hostname)
    throw new NotFoundError('This site does not answer on that host', { code: 'host_unknown' })
  return { hostname, alias: hostname === preferred ? other : undefined }
}

/** The origin that a URL should have, if it has another. */
function correctOrigin(url: URL, hostname: string, scheme: string | undefined): string | undefined {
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
