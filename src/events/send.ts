import type { Exchange } from '../core/contracts.ts'
import { ServerError } from '../http/errors.ts'
import { isFailure, toHttpError } from '../http/problem.ts'
import type { Channel } from './channel.ts'
import { endText, failureText, messageText } from './format.ts'
import type { EventMessage, Producer } from './types.ts'

/** Runs the producer into the channel, from the moment that the body is read. */
export function sendEvents(
  produce: Producer<EventMessage>,
  channel: Channel,
  exchange: Exchange,
): void {
  const { scope } = exchange
  const lastEventId = scope.request.header('Last-Event-ID') || undefined

  const run = async (): Promise<void> => {
    try {
      for await (const message of produce({ signal: channel.signal, lastEventId })) {
        channel.write(messageText(message))
        if (!(await channel.isReady())) break
      }
      channel.write(endText)
    } catch (thrown) {
      if (!(channel.signal.aborted && isAbort(thrown))) channel.write(report(thrown, exchange))
    } finally {
      channel.close()
    }
  }

  // As after-work, the stream keeps its request's services from being disposed of, and a Worker
  // alive for the generator's `finally`. A body that middleware has dropped is never read, and must hold nothing.
  const hook = `events ${crypto.randomUUID()}`
  const finished: Promise<void> = channel.isReady().then((isRead) => {
    if (!isRead) return undefined
    exchange.hooks.addAfter(hook, () => finished)
    return run()
  })
  scope.afterResponse(hook, () => channel.body.locked && finished)
}

/** What a wait that was given the signal throws. */
function isAbort(thrown: unknown): boolean {
  return (thrown as Error | undefined)?.name === 'AbortError'
}

/** The status is sent already, so no error handler can answer. The client is told what a problem document would say. */
function report(thrown: unknown, exchange: Exchange): string {
  try {
    const error = toHttpError(thrown)
    if (isFailure(error)) exchange.log('failed in its event stream', thrown ?? error)
    return failureText(error)
  } catch (unwritable) {
    exchange.log('failed in its event stream', unwritable)
    return failureText(new ServerError())
  }
}
