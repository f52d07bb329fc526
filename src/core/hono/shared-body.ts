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
  // Hono 4 looks through its cache with `for…in`, so this must be an enumerable getter.
  const cache = {
    get arrayBuffer(): Promise<ArrayBuffer> {
      // Hono also reads this only to see whether it is set, and drops the promise.
      return unwatched(scope.request.bytes().then((bytes) => bytes.buffer))
    },
  }
  req.bodyCache = cache as unknown as typeof req.bodyCache
  return taken
}

/** Drops what Hono has cached, for a context whose request has been swapped for one with another body. */
export function forgetBody({ req: { bodyCache } }: Context): void {
  for (const [form, { get }] of Object.entries(Object.getOwnPropertyDescriptors(bodyCache))) {
    if (!get) Reflect.deleteProperty(bodyCache, form)
  }
}
