import { type Finder, layerHooks } from '../../core/contracts.ts'
import { andThen } from '../../primitives/awaitable.ts'
import { cachedRoutes, isReading, ruleOf } from './cached-routes.ts'
import { findForm, formOf } from './extension-form.ts'
import { markOfAll, markOfPath, markOfTag } from './keys.ts'
import { readSettings, type Settings } from './settings.ts'
import { renewMark } from './shelf.ts'
import type { PageCache, PageCacheOptions } from './types.ts'

/**
 * Keeps the pages of the routes that have a `cache` rule. Give it to `createApp`, and keep it to purge.
 *
 * @example
 * export const pages = pageCache({ store: ({ env }) => kvStore(env.PAGES), ttl: 600 })
 * export default createApp({ routes, cache: pages })
 *
 * await pages.purge('/blog/hello', this)
 */
export function pageCache(options: PageCacheOptions): PageCache {
  const settings = readSettings(options)
  return {
    async purge(path, from) {
      if (typeof path !== 'string' || !/^\/[^?#]*$/.test(path)) {
        throw new TypeError(`purge() takes a path with no query, such as /blog/hello, not ${path}`)
      }
      await renewMark(settings, from, markOfPath(path))
    },
    async purgeTag(tag, from) {
      if (typeof tag !== 'string') throw new TypeError(`purgeTag() takes text, not ${typeof tag}`)
      await renewMark(settings, from, markOfTag(tag))
    },
    purgeAll: (from) => renewMark(settings, from, markOfAll),
    [layerHooks]: { wrapFinder: (find) => cachingFinder(find, settings) },
  }
}

function cachingFinder(find: Finder, settings: Settings): Finder {
  const cached = cachedRoutes(settings)
  const findCached: Finder = (exchange) =>
    andThen(find(exchange), (route) => {
      const { method } = exchange
      return route && isReading(method) && ruleOf(route, method) ? cached(route) : route
    })
  return (exchange) => {
    const form = isReading(exchange.method) && formOf(exchange.lookup.path, settings.types)
    return form ? findForm(settings, findCached, exchange, form) : findCached(exchange)
  }
}
