import type { Context } from 'hono'
import type { HttpRequest } from '../../http/request.ts'
import { unwatched } from '../../primitives/awaitable.ts'

/**
 * Makes Hono's readers draw on Dunder's one reading of the body. Left alone, Hono would cache
 * decoded text, which has lost its byte-order mark and any invalid bytes, and would obey no limit.
 * Returns the body that Hono has read already, if it has.
 */
export function shareBody(
  { req }: Context,
  scope: { readonly request: HttpRequest },
): Promise<ArrayBuffer> | undefined {
  const taken = req.raw.bodyUsed ? unwatched(req.arrayBuffer()) : undefined
  req.bodyCache = new SharedCache(scope) as unknown as typeof req.bodyCache
  return taken
}

/** A class, because an object literal with a getter is several times dearer to make. */
class SharedCache {
  readonly #scope: { readonly request: HttpRequest }

  constructor(scope: { readonly request: HttpRequest }) {
    this.#scope = scope
  }

  get arrayBuffer(): Promise<ArrayBuffer> {
    // Hono also reads this only to see whether it is set, and drops the promise.
    return unwatched(this.#scope.request.bytes().then((bytes) => bytes.buffer))
  }

  static {
    // Hono 4 looks through its cache with `for…in`.
    Object.defineProperty(SharedCache.prototype, 'arrayBuffer', { enumerable: true })
  }
}

/** Drops what Hono has cached, for a context whose request has been swapped for one with another body. */
export function forgetBody({ req: { bodyCache } }: Context): void {
  for (const form of Object.keys(bodyCache)) Reflect.deleteProperty(bodyCache, form)
}
