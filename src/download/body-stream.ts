import type { ChunkReader } from './throttle.ts'
import type { Transfer } from './types.ts'

export type Outcome = Pick<Transfer, 'sent' | 'complete' | 'error'>

/** A body that reads only when the runtime asks, and calls `onEnd` once, however it ends. */
export function bodyStream(
  source: ChunkReader,
  length: number,
  onEnd: (outcome: Outcome) => Promise<void>,
): ReadableStream<Uint8Array> {
  let sent = 0
  let ended = false
  const end = async (outcome: Omit<Outcome, 'sent'>, reason?: unknown): Promise<void> => {
    if (ended) return
    ended = true
    source.cancel(reason)
    await onEnd({ sent, ...outcome })
  }
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const chunk = await source.read().catch(async (error: unknown) => {
          await end({ complete: false, error }, error)
          throw error
        })
        if (ended) return
        if (chunk) {
          sent += chunk.length
          return controller.enqueue(chunk)
        }
        // Workers stop a request's work when its body closes, so closing comes last.
        await end({ complete: true })
        controller.close()
      },
      // A runtime that has sent the whole Content-Length may cancel instead of reading the end.
      cancel: (reason) => end({ complete: sent === length }, reason),
    },
    { highWaterMark: 0 },
  )
}
