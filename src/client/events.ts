import { type Position, parseEvents } from './event-parser.ts'
import { readResult } from './result.ts'
import type { EventsCall, ReceivedEvent } from './types/events.ts'
import type { Failure, Problem } from './types/result.ts'

/** What `api.events()` throws when the server refuses the stream, or fails while it sends it. */
export class EventsError extends Error {
  override name = 'EventsError'
  declare readonly status: number
  declare readonly problem: Problem
  /** The body as it came, for errors that the app writes in a shape of its own. */
  declare readonly body: unknown
  declare readonly response: Response

  constructor({ problem, body, response }: Pick<Failure, 'problem' | 'body' | 'response'>) {
    super(problem.detail)
    Object.assign(this, { status: problem.status, problem, body, response })
  }
}

/** What a server that is busy or restarting answers, or the proxy in front of it. */
const passingStatuses = [408, 429, 502, 503, 504]

const longestBackoff = 30_000

/** Yields a stream's events, and reconnects until the server says that the stream is over. */
export async function* followEvents(
  prepare: () => Promise<Request>,
  send: (request: Request) => Response | Promise<Response>,
  { lastEventId, retries = Infinity, signal }: EventsCall & { signal?: AbortSignal },
): AsyncGenerator<ReceivedEvent> {
  const position: Position = { id: lastEventId, delay: 1000 }
  // A first connection that fails is reported at once: its address may well be wrong.
  let allowed = 0
  for (let failures = 0; ; failures++) {
    const request = await prepare()
    request.headers.set('Accept', 'text/event-stream')
    if (position.id) request.headers.set('Last-Event-ID', position.id)
    let error: unknown = new TypeError('The event stream broke off')
    let response: Response | undefined
    try {
      response = await send(request)
    } catch (thrown) {
      error = thrown
    }
    if (response?.status === 204) return
    if (response?.ok && /^text\/event-stream/i.test(`${response.headers.get('Content-Type')}`)) {
      allowed = retries
      failures = 0
      const body = response.body as ReadableStream
      for await (const { event, text } of parseEvents(body, position, signal)) {
        signal?.throwIfAborted()
        if (event) yield { event, id: position.id, data: text ? JSON.parse(text) : undefined }
        else if (text === 'dunder-end') return
        else if (text.startsWith('dunder-error ')) {
          const problem = { errors: {}, ...JSON.parse(text.slice(text.indexOf(' '))) }
          throw new EventsError({ problem, body: undefined, response })
        }
      }
    } else if (response) {
      error = new EventsError((await readResult(response, false, false)) as Failure)
      if (!passingStatuses.includes(response.status)) throw error
    }
    signal?.throwIfAborted()
    if (failures >= allowed) throw error
    const backoff = Math.min((position.delay || 1) * 2 ** failures, longestBackoff)
    const asked = Number(response?.headers.get('Retry-After')) * 1000 || 0
    // The random part keeps the clients of a server that has restarted from coming back at once.
    await pause(Math.max(position.delay, backoff, asked) * (1 + Math.random() / 4), signal)
  }
}

function pause(milliseconds: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    const end = (): void => {
      clearTimeout(timer)
      signal?.removeEventListener('abort', end)
      if (signal?.aborted) reject(signal.reason)
      else resolve()
    }
    // A longer delay would overflow, and fire at once.
    const timer = setTimeout(end, Math.min(milliseconds, 2 ** 31 - 1))
    signal?.addEventListener('abort', end)
  })
}
