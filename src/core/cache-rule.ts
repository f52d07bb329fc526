import type { Scope } from './scope-types.ts'

/**
 * How the page cache treats a route. `{}` opts in with the cache's defaults.
 *
 * @example
 * static input = { get: { cache: { ttl: 600, public: true } } }
 */
export interface CacheRule {
  /** Seconds for which a page is kept, in place of the cache's `ttl`. */
  ttl?: number
  /** Anyone may have the page. Its extension form, `/blog/post.html`, is then served with no guard. */
  public?: boolean
  /** Which of the cache's `types` a public route answers to. By default, all. */
  types?: readonly string[]
  /** Pages of one version are never served for another. A function runs after the guards. */
  version?: string | number | ((scope: Scope) => string | number)
  /** The only query parameters that change the page. By default, all do. */
  query?: readonly string[]
  /** The request headers that change the page. */
  vary?: readonly string[]
  /** Names by which `purgeTag()` drops the page. A function runs after the guards. */
  tags?: readonly string[] | ((scope: Scope) => readonly string[])
}
