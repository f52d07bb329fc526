/** How the page cache treats a route. */
export interface CacheRule {
  /** Seconds. */
  ttl?: number
}
