import { type Position, parseEvents } from './event-parser.ts'
import { EventsError } from './events-error.ts'
import type { EventsCall, ReceivedEvent } from './types/events.ts'
import type { Failure, Success } from './types/result.ts'

/** What a server that is busy or restarting answers, or the proxy in front of it. */
const passingStatuses = [408, 429, 502, 503, 504]

const longestBackoff = 30_000

/**
 * Yields a stream's events, and reconnects until the server says that the stream is over.
 * It is handed `readResult`, since a module that both imported would be a further chunk for every page.
 */
export async function* followEvents(
  prepare: () => Promise<Request>,
  send: (request: Request) => Response | Promise<Response>,
  readResult: (response: Response) => Promise<Success | Failure>,
  { lastEventId, retries = Infinity, signal }: EventsCall & Pick<RequestInit, 'signal'>,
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
    if (response?.ok) {
      const body = response.body as ReadableStream
      if (!/^text\/event-stream/i.test(`${response.headers.get('Content-Type')}`)) {
        await body?.cancel()
        throw new TypeError(`${request.url} is not an event stream`)
      }
      allowed = retries
      failures = 0
      for await (const { event, text } of parseEvents(body, position, signal ?? undefined)) {
        signal?.throwIfAborted()
        if (event) yield { event, id: position.id, data: text ? JSON.parse(text) : undefined }
        else if (text === 'dunder-end') return
        else if (text.startsWith('dunder-error ')) {
          const problem = { errors: {}, ...JSON.parse(text.slice(text.indexOf(' '))) }
          throw new EventsError({ problem, response })
        }
      }
    } else if (response) {
      error = new EventsError((await readResult(response)) as Failure)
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

function pause(milliseconds: number, signal: RequestInit['signal']): Promise<void> {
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
