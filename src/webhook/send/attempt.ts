import type { Bytes } from '../../http/read-bytes.ts'
import { join } from '../bytes.ts'
import type { Outgoing } from './outgoing.ts'
import type { Policy } from './policy.ts'

interface Outcome {
  signature: string
  response?: Response
  error?: unknown
  duration: number
}

/** Signs and sends once. It throws only if the caller cancels or the webhook cannot be signed. */
export async function attemptDelivery(outgoing: Outgoing, policy: Policy): Promise<Outcome> {
  const { signal, timeout, maxResponseSize } = policy
  const controller = new AbortController()
  const { request, signature } = await outgoing.sign(controller.signal)
  signal?.throwIfAborted()

  // A `fetch` of the caller's, such as an app in the same process, may ignore the request's signal.
  const stopped = new Promise<never>((_, reject) => {
    controller.signal.addEventListener('abort', () => reject(controller.signal.reason))
  })
  const stop = (reason: unknown): void => controller.abort(reason)
  const cancel = (): void => stop(signal?.reason)
  const expire = (): void => stop(new DOMException(`No answer in ${timeout} ms`, 'TimeoutError'))
  const timer = timeout === Infinity ? undefined : setTimeout(expire, timeout)
  signal?.addEventListener('abort', cancel)

  const start = Date.now()
  try {
    const live = await Promise.race([stopped, policy.fetch(request)])
    const response = await buffer(live, maxResponseSize, stopped)
    return { signature, response, duration: Date.now() - start }
  } catch (error) {
    signal?.throwIfAborted()
    return { signature, error, duration: Date.now() - start }
  } finally {
    clearTimeout(timer)
    signal?.removeEventListener('abort', cancel)
  }
}

/** Copies the start of a response into memory, so that no receiver can hold a connection open. */
async function buffer(live: Response, limit: number, stopped: Promise<never>): Promise<Response> {
  const reader = live.body?.getReader()
  const chunks: Bytes[] = []
  try {
    for (let room = limit; reader && room > 0; ) {
      const { value } = await Promise.race([stopped, reader.read()])
      if (!value) break
      chunks.push(value.subarray(0, room))
      room -= value.length
    }
  } catch {
    // The status is the receiver's answer. A body that breaks off does not undo a delivery.
  }
  reader?.cancel().catch(() => {})
  const headers = new Headers(live.headers)
  headers.delete('Content-Length')
  headers.delete('Content-Encoding')
  const { status, statusText } = live
  return new Response(chunks.length ? join(chunks) : null, { status, statusText, headers })
}
