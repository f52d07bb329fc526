import { HttpRequest } from '../../http/request.ts'

/** A runtime's way to let work outlive the connection, where it has one. */
export type WaitUntil = (work: Promise<unknown>) => void

/**
 * Keeps the request alive until the function that is returned is called. Workers otherwise cancel
 * a handler at its next I/O when the sender hangs up, and Deno and Bun forget who sent it.
 */
export function holdRequest(request: HttpRequest, waitUntil: WaitUntil): () => void {
  HttpRequest.keepReadable(request)
  let release = (): void => {}
  waitUntil(
    new Promise<void>((resolve) => {
      release = resolve
    }),
  )
  return release
}
