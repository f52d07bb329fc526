// What it takes for a body to leave workerd as it is, with its length. Elsewhere these do nothing.
import type { DownloadOptions } from './types.ts'

interface Workerd {
  FixedLengthStream?: new (length: number) => TransformStream<Uint8Array, Uint8Array>
}

/** workerd ignores a Content-Length header, and takes the length only from its own kind of stream. */
export function withFixedLength(
  stream: ReadableStream<Uint8Array>,
  length: number,
  { waitUntil }: DownloadOptions,
): ReadableStream<Uint8Array> {
  const { FixedLengthStream } = globalThis as Workerd
  if (!FixedLengthStream || length === Infinity) return stream
  const { readable, writable } = new FixedLengthStream(length)
  // A failure has already been reported by `stream`, and reaches the runtime through `readable`.
  const piping = stream.pipeTo(writable).catch(() => {})
  // When a client hangs up, workerd drops the request before the pipe notices, unless it is awaited.
  waitUntil?.(piping)
  return readable
}

export function withoutRecoding(status: number, headers: Headers): ResponseInit {
  if (!(globalThis as Workerd).FixedLengthStream) return { status, headers }
  // `wrangler dev` overlooks no-transform, and compresses even a 206 unless it names an encoding.
  if (headers.has('Content-Length') && !headers.has('Content-Encoding')) {
    headers.set('Content-Encoding', 'identity')
  }
  // Unless told, workerd compresses again whatever has a Content-Encoding.
  return { status, headers, encodeBody: 'manual' } as ResponseInit
}
