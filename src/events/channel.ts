import { heartbeatText } from './format.ts'

/** The body of an event stream. Its writer waits until the reader wants more, so nothing piles up. */
export class Channel {
  readonly body: ReadableStream<Uint8Array>
  readonly #encoder = new TextEncoder()
  readonly #closing = new AbortController()
  readonly #heartbeat: number | false
  #queue!: ReadableStreamDefaultController<Uint8Array>
  #timer: ReturnType<typeof setTimeout> | undefined
  #isWanted = false
  #wake: (() => void) | undefined

  constructor(heartbeat: number | false) {
    this.#heartbeat = heartbeat
    this.body = new ReadableStream(
      {
        start: (queue) => {
          this.#queue = queue
        },
        pull: () => this.#onDemand(),
        cancel: () => this.#stop(),
      },
      { highWaterMark: 0 },
    )
  }

  /** Aborted once either end has closed the stream. */
  get signal(): AbortSignal {
    return this.#closing.signal
  }

  /** Waits until the reader wants more, and says false if it has left instead. */
  async isReady(): Promise<boolean> {
    if (!this.#isWanted && !this.signal.aborted) {
      await new Promise<void>((resolve) => {
        this.#wake = resolve
      })
    }
    return !this.signal.aborted
  }

  write(text: string): void {
    if (this.signal.aborted) return
    clearTimeout(this.#timer)
    this.#isWanted = false
    this.#queue.enqueue(this.#encoder.encode(text))
  }

  close(): void {
    if (this.signal.aborted) return
    this.#queue.close()
    this.#stop()
  }

  #onDemand(): void {
    this.#isWanted = true
    clearTimeout(this.#timer)
    // The timer runs only while the reader waits, so a client that has stalled is sent no heartbeats.
    if (this.#heartbeat) this.#timer = setTimeout(() => this.write(heartbeatText), this.#heartbeat)
    this.#wake?.()
  }

  #stop(): void {
    clearTimeout(this.#timer)
    this.#closing.abort()
    this.#wake?.()
  }
}
