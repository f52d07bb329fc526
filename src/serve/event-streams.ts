/** The event streams that a server has open. They have no end of their own for it to wait for. */
export class EventStreams {
  readonly #open = new Set<() => void>()
  readonly #waitUntil: (work: Promise<unknown>) => void
  #hasEnded = false

  /** `waitUntil` is given the clean-up of each source that is cancelled. */
  constructor(waitUntil: (work: Promise<unknown>) => void) {
    this.#waitUntil = waitUntil
  }

  /** Gives the response to send: for an event stream, a copy that `end` can close. */
  watch(response: Response): Response {
    const type = response.headers.get('Content-Type')
    if (!type || !/^text\/event-stream\s*(?:;|$)/i.test(type) || !response.body) return response
    const { body, status, statusText, headers } = response
    return new Response(this.#relay(body.getReader()), { status, statusText, headers })
  }

  /** Ends every stream, and any that opens later. A client sees a normal end, and reconnects. */
  end(): void {
    this.#hasEnded = true
    for (const cancel of this.#open) cancel()
  }

  #relay(source: ReadableStreamDefaultReader<Uint8Array>): ReadableStream<Uint8Array> {
    let hasClientLeft = false
    // Once the source is cancelled, its next read says that it is done, which closes the copy.
    const cancel = (reason?: unknown): void => {
      if (this.#open.delete(cancel)) this.#waitUntil(source.cancel(reason))
    }
    this.#open.add(cancel)
    const forget = (): boolean => this.#open.delete(cancel)
    source.closed.then(forget, forget)
    if (this.#hasEnded) cancel()

    return new ReadableStream(
      {
        async pull(copy) {
          const { done, value } = await source.read()
          if (hasClientLeft) return
          if (done) copy.close()
          else copy.enqueue(value)
        },
        cancel(reason) {
          hasClientLeft = true
          cancel(reason)
        },
      },
      { highWaterMark: 0 },
    )
  }
}
