import type { RoutePath } from '../../core/context-types.ts'
import { exchangeOf } from '../../core/scope.ts'
import type { AnyScope } from '../../core/scope-types.ts'
import { kebabCase } from '../../match/spelling.ts'
import type { DeclaredRoutes } from '../declared/finder.ts'
import { languageOf, type Site, spellPath } from '../site.ts'
import { conventionPrefix } from './convention-prefix.ts'
import type { FileValues, LinkOptions, LinkValue, NamedRoutes, PatternValues } from './types.ts'
import { encodeValue, fillFilePath, fillPattern } from './write-path.ts'

/** Writes URLs. Values are encoded, and a missing one is an error. */
export interface Links {
  /** To a route file, by its path literal. */
  to<Path extends RoutePath>(path: Path, ...values: FileValues<Path>): string
  /** To a route that has a name. */
  named<Name extends keyof NamedRoutes>(
    name: Name,
    ...values: PatternValues<NamedRoutes[Name] & string>
  ): string
  /** To any declared route, by its whole pattern. */
  pattern<const Text extends string>(pattern: Text, ...values: PatternValues<Text>): string
  /** To an action of the convention. A module's controller is `'news:archive'`. */
  href(
    controller: string,
    action?: string,
    vars?: readonly LinkValue[],
    options?: LinkOptions,
  ): string
  /** The same links with the origin in front: another site's, by its name in `sites`, or this one's. */
  site(name?: string): Links
  /** To a file in one of the site's `assets`. */
  asset(name: string, path: string): string
}

/**
 * Links that follow the app's mount prefix, language and trailing slash.
 *
 * @example
 * links(this).to('/companies/__slug/invoices', { slug }, { query: { page: 2 } })
 */
export function links(scope: AnyScope): Links {
  const exchange = exchangeOf(scope)
  const site = exchange.app.site as Site | undefined
  const { names = {}, conventions = [] } = (exchange.app.routes.groups ??
    {}) as Partial<DeclaredRoutes>

  const create = (start: string, isOwn: boolean): Links => {
    const finish = (path: string, options: LinkOptions = {}, absolute?: boolean): string => {
      const { language = languageOf(scope) } = options
      if (language !== undefined && !site?.options.languages?.includes(language)) {
        throw new TypeError(`The site has no language "${language}"`)
      }
      const spelled = isOwn && site ? site[spellPath](path, language, absolute) : path
      return (start + spelled || '/') + suffix(options)
    }
    return {
      to: (path, ...[values, options]) => finish(fillFilePath(path, values), options),
      pattern: (text, ...[values, options]) => finish(fillPattern(text, values), options),
      named(name, ...[values, options]) {
        const { pattern, absolute } = pick(names, name, 'route')
        return finish(fillPattern(pattern, values), options, absolute)
      },
      href(controller, action, vars, options) {
        const prefix = isOwn ? conventionPrefix(exchange, conventions) : ''
        return finish(prefix + actionPath(controller, action, vars), options)
      },
      site: (name) =>
        name === undefined
          ? create(scope.request.url.origin + exchange.lookup.base, true)
          : create(folder(pick(site?.options.sites, name, 'site')), false),
      asset: (name, path) =>
        `${folder(pick(site?.options.assets, name, 'asset folder'))}/${encodeValue(path.replace(/^\//, ''), true)}`,
    }
  }
  return create(exchange.lookup.base, true)
}

function actionPath(controller: string, action = 'index', vars: readonly LinkValue[] = []): string {
  const names = [...controller.split(':'), action].map(kebabCase)
  // `index` is the controller that has no segment, and the action that needs one only before vars.
  const shown = names.filter(
    (name, at) => name !== 'index' || (at === names.length - 1 && vars.length),
  )
  return [...shown, ...vars].map((segment) => `/${encodeValue(segment)}`).join('')
}

function suffix({ query = {}, hash }: LinkOptions): string {
  const pairs = Object.entries(query).flatMap(([key, value]) =>
    [value ?? []].flat().map((each) => [key, String(each)]),
  )
  return (
    (pairs.length ? `?${new URLSearchParams(pairs)}` : '') +
    (hash ? `#${encodeURIComponent(hash)}` : '')
  )
}

function folder(address: string): string {
  return address.replace(/\/$/, '')
}

function pick<Value>(known: Record<string, Value> = {}, name: string, kind: string): Value {
  if (Object.hasOwn(known, name)) return known[name] as Value
  throw new TypeError(
    `There is no ${kind} named "${name}". There are: ${Object.keys(known).join(', ') || 'none'}.`,
  )
}
