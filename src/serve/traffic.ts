import type { ExecutionContext } from 'hono'
import type { Log } from '../core/contracts.ts'
import { isHandshake, withHeaders } from '../http/headers.ts'
import { sentPath } from '../http/path.ts'
import { type Awaitable, andThen } from '../primitives/awaitable.ts'
import { sleep } from '../primitives/timers.ts'
import { EventStreams } from './event-streams.ts'
import type { Handler, Listener } from './listener.ts'
import { PendingWork } from './pending-work.ts'

/** In milliseconds. */
const lullLength = 40
const longestWaitForLull = 400

/** The requests of one server, and the work that they leave behind. */
export class Traffic {
  readonly #pending = new PendingWork()
  /** The third argument of `fetch`, as on Workers. `afterResponse` hands its work to it. */
  readonly execution: ExecutionContext = {
    waitUntil: (work) => this.#waitUntil(work),
    passThroughOnException() {},
    props: {},
  }
  readonly #streams = new EventStreams((work) => this.#waitUntil(work))
  readonly #log: Log
  #arrivals = 0
  /** Set once the server is stopping. It resolves when the server has stopped accepting. */
  #closing: Promise<void> | undefined

  constructor(log: Log) {
    this.#log = log
  }

  /** Wraps a handler so that its requests are waited for, even those whose client has left. */
  watch(handler: Handler): Handler {
    return (request, host) => {
      this.#arrivals++
      try {
        const answer = andThen(handler(request, host), (response) => this.#prepare(response))
        if (!(answer instanceof Promise)) return answer
        const response = answer.catch((error) => this.#fail(request, error))
        this.#pending.add(response)
        return response
      } catch (error) {
        return this.#fail(request, error)
      }
    }
  }

  /**
   * Closes the listener, and ends the event streams.
   *
   * Closing resets a connection whose request is still on its way. So the server first goes on
   * accepting until there is a lull, and holds its answers back, since each would prompt a new request.
   */
  async stopAccepting(listener: Listener): Promise<void> {
    this.#closing = this.#lull().then(() => this.#waitUntil(listener.close()))
    await this.#closing
    this.#streams.end()
  }

  /** After `stopAccepting`, resolves when every response has been sent and all later work is done. */
  finished(): Promise<void> {
    return this.#pending.finished()
  }

  async #lull(): Promise<void> {
    for (let waited = 0; waited < longestWaitForLull; waited += lullLength) {
      const before = this.#arrivals
      await sleep(lullLength)
      if (this.#arrivals === before) return
    }
  }

  #prepare(answer: Response): Awaitable<Response> {
    if (isHandshake(answer)) return answer
    const response = this.#streams.watch(answer)
    return this.#closing?.then(() => withHeaders(response, { Connection: 'close' })) ?? response
  }

  /** For what is thrown outside an app's own error handling, as by a disk that fails. */
  #fail(request: Request, error: unknown): Response {
    this.#log(`${request.method} ${sentPath(request.url)} failed`, error)
    return new Response('Internal Server Error', { status: 500 })
  }

  #waitUntil(work: Promise<unknown>): void {
    const report = (error: unknown): void => this.#log('Work after a response failed', error)
    this.#pending.add(Promise.resolve(work).catch(report))
  }
}
