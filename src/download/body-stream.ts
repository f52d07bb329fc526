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
  const stream = new ReadableStream<Uint8Array>(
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
  return length < Infinity ? withFixedLength(stream, length) : stream
}

/** workerd ignores a Content-Length header, and takes the length only from its own kind of stream. */
function withFixedLength(
  stream: ReadableStream<Uint8Array>,
  length: number,
): ReadableStream<Uint8Array> {
  const { FixedLengthStream } = globalThis as {
    FixedLengthStream?: new (length: number) => TransformStream<Uint8Array, Uint8Array>
  }
  if (!FixedLengthStream) return stream
  const { readable, writable } = new FixedLengthStream(length)
  // A failure has already reached `onEnd`, and reaches the runtime through `readable`.
  stream.pipeTo(writable).catch(() => {})
  return readable
}
