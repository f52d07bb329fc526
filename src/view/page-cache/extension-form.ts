import type { Exchange, Finder, Route } from '../../core/contracts.ts'
import { findAgain } from '../../core/route.ts'
import { guardStep, handlerStep } from '../../core/steps.ts'
import { tidyPath } from '../../http/path.ts'
import { type ReadingMethod, readingMethods, ruleOf } from './cached-routes.ts'
import { addressOf } from './keys.ts'
import { type Page, pageResponse } from './page.ts'
import { type PageType, setPageType } from './page-types.ts'
import type { Settings } from './settings.ts'
import { isAnonymous } from './sharing.ts'
import { lookUp } from './shelf.ts'

/** A path read as a page's own path and an extension: `/blog/post` and `html`. */
interface Form {
  stem: string
  type: PageType
}

export function formOf(path: string, types: readonly PageType[]): Form | undefined {
  const dot = path.lastIndexOf('.')
  const type = dot < 0 ? undefined : types.find((name) => name === path.slice(dot + 1))
  if (!type) return undefined
  const stem = path.slice(0, dot)
  // `/...html` would give a wildcard the `..` that no URL can.
  if (tidyPath(stem) !== stem) return undefined
  return { stem: stem === '/index' ? '' : stem, type }
}

/** Finds the route for a path that may be an extension form, or may be some route's own. */
export async function findForm(
  settings: Settings,
  find: Finder,
  exchange: Exchange,
  { stem, type }: Form,
): Promise<Route | undefined> {
  // Only a public route's page is ever kept under such a key, so to find one is proof enough.
  if (isAnonymous(settings, exchange)) {
    const found = await lookUp(settings, exchange, addressOf(settings, exchange, stem, type))
    if (found?.page) return storedRoute(found.page, exchange)
  }

  const { lookup, method } = exchange
  const { path } = lookup
  const traced = lookup.trace?.length
  const owner = await findAgain(find, exchange, path, traced)
  if (owner && !lookup.captures.length) return owner
  // A wildcard takes the path with or without the extension, so the route may be the owner too.
  const route = await findAgain(find, exchange, stem, traced)
  const rule = route && ruleOf(route, method as ReadingMethod)
  const chain = route?.chains[method]
  const isOffered = rule?.public === true && (rule.types?.includes(type) ?? true)
  if (!route || !chain || !isOffered || (owner && owner !== route)) {
    return findAgain(find, exchange, path, traced)
  }

  // The URL is judged canonical with its extension, and the guards and the handler see it without.
  const canonicalStem = lookup.path
  lookup.path = `${canonicalStem || '/index'}.${type}`
  setPageType(exchange, type)
  const dropExtension = (): void => {
    lookup.path = canonicalStem
  }
  const steps = [guardStep('the extension', dropExtension, { label: undefined }), ...chain.steps]
  return { ...route, chains: { [method]: { ...chain, steps } } }
}

function storedRoute(page: Page, { method, limits, lookup, outgoing }: Exchange): Route {
  lookup.trace?.push('the page cache has the page')
  // The guards that named these do not run, and caches further on must still be told.
  for (const [name] of page.varied ?? []) outgoing.last.push(['vary', name])
  const steps = [handlerStep(({ raw }) => pageResponse(page, raw, 'hit'))]
  return {
    endpoints: new Map(),
    chains: { [method]: { steps, limits } },
    template: '/*',
    allowed: [...readingMethods],
    absolute: page.absolute,
  }
}
