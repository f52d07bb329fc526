import type { Part } from './multipart.ts'
import type { ByteRange, Content } from './types.ts'

/** Reads the parts of a body in turn, one open at a time, and holds each to its length. */
export class PartReader {
  readonly #content: Content
  readonly #parts: Part[]
  #open: { reader: ReadableStreamDefaultReader<unknown>; remaining: number } | undefined
  #cancelled = false

  constructor(content: Content, parts: readonly Part[]) {
    this.#content = content
    this.#parts = [...parts]
  }

  /** Opens the next part, if there is one. */
  async advance(): Promise<void> {
    this.#open = undefined
    const part = this.#parts.shift()
    if (!part) return
    const reader = streamOf(await this.#bytesOf(part)).getReader()
    // The client may have gone while the source was opening the range.
    if (this.#cancelled) return reader.cancel()
    this.#open = { reader, remaining: part.length }
  }

  /** The next bytes, or nothing at the end. */
  async read(): Promise<Uint8Array | undefined> {
    while (this.#open) {
      const open = this.#open
      const chunk = await nextChunk(open.reader)
      if (!chunk) {
        if (open.remaining > 0 && open.remaining < Infinity) throw wrongLength('fewer')
        await this.advance()
        continue
      }
      open.remaining -= chunk.length
      // A client that has the announced length calls it a success, so the last bytes wait until
      // the source has shown that they are the last.
      if (open.remaining < 0 || (open.remaining === 0 && (await nextChunk(open.reader)))) {
        throw wrongLength('more')
      }
      return chunk
    }
    return undefined
  }

  /** Lets go of the source, also in the middle of a read. */
  cancel(reason?: unknown): void {
    this.#cancelled = true
    this.#parts.length = 0
    // A source that has failed rejects this with the failure that is already known.
    this.#open?.reader.cancel(reason).catch(() => {})
    this.#open = undefined
  }

  #bytesOf(part: Part): ReturnType<Content['read']> {
    if (part instanceof Uint8Array) return part
    return needsReading(part, this.#content) ? this.#content.read(part) : new Uint8Array()
  }
}

/** Stores refuse an empty range, but a stream has yet to show that it is empty. */
function needsReading({ length }: ByteRange, { sequential }: Content): boolean {
  return length > 0 || sequential === true
}

function streamOf(bytes: ReadableStream<Uint8Array> | Uint8Array): ReadableStream<unknown> {
  if (bytes instanceof ReadableStream) return bytes
  return new ReadableStream({
    start(controller) {
      controller.enqueue(bytes)
      controller.close()
    },
  })
}

async function nextChunk(
  reader: ReadableStreamDefaultReader<unknown>,
): Promise<Uint8Array | undefined> {
  for (;;) {
    const { done, value } = await reader.read()
    if (done) return undefined
    const chunk = typeof value === 'string' ? new TextEncoder().encode(value) : value
    if (!(chunk instanceof Uint8Array)) {
      throw new TypeError('download: a source must give Uint8Arrays or strings')
    }
    if (chunk.length) return chunk
  }
}

function wrongLength(comparison: 'more' | 'fewer'): Error {
  return new RangeError(`download: the source gave ${comparison} bytes than it was to`)
}
