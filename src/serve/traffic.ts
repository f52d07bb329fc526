import type { ExecutionContext } from 'hono'
import type { Log } from '../core/contracts.ts'
import { editable, isHandshake } from '../http/headers.ts'
import { sentPath } from '../http/path.ts'
import { EventStreams } from './event-streams.ts'
import type { Handler } from './listener.ts'
import { PendingWork } from './pending-work.ts'

/** The requests of one server, and the work that they leave behind. */
export class Traffic {
  readonly pending: PendingWork = new PendingWork()
  /** The third argument of `fetch`, as on Workers. `afterResponse` hands its work to it. */
  readonly execution: ExecutionContext = {
    waitUntil: (work) => this.#waitUntil(work),
    passThroughOnException() {},
    props: {},
  }
  readonly #streams = new EventStreams((work) => this.#waitUntil(work))
  readonly #log: Log
  #isStopping = false

  constructor(log: Log) {
    this.#log = log
  }

  /** Wraps a handler so that its requests are waited for, even those whose client has left. */
  watch(handler: Handler): Handler {
    return (request, host) => {
      try {
        const answer = handler(request, host)
        if (!(answer instanceof Promise)) return this.#prepare(answer)
        const response = answer
          .then((settled) => this.#prepare(settled))
          .catch((error) => this.#fail(request, error))
        this.pending.add(response)
        return response
      } catch (error) {
        return this.#fail(request, error)
      }
    }
  }

  /** Ends the event streams, and from here on tells each client not to use its connection again. */
  beginStop(): void {
    this.#isStopping = true
    this.#streams.end()
  }

  #prepare(answer: Response): Response {
    if (isHandshake(answer)) return answer
    const response = this.#streams.watch(answer)
    if (!this.#isStopping) return response
    const last = editable(response)
    last.headers.set('Connection', 'close')
    return last
  }

  /** For what is thrown outside an app's own error handling, as by a disk that fails. */
  #fail(request: Request, error: unknown): Response {
    this.#log(`${request.method} ${sentPath(request.url)} failed`, error)
    return new Response('Internal Server Error', { status: 500 })
  }

  #waitUntil(work: Promise<unknown>): void {
    const report = (error: unknown): void => this.#log('Work after a response failed', error)
    this.pending.add(Promise.resolve(work).catch(report))
  }
}
