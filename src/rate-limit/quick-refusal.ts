// A flood is all refusals, and to make and throw an error costs more than the rest of a request.
// So where no code of the app could see the error, its response is made without one.
import type { Exchange } from '../core/contracts.ts'
import { isDeno } from '../http/host.ts'
import { describeProblem, type Problem } from '../http/problem.ts'
import type { Awaitable } from '../primitives/awaitable.ts'
import type { HeaderWriter } from './headers.ts'
import type { Figures } from './message.ts'
import { figuresOf, type Quota } from './quota.ts'

/** Whether an error thrown here would go straight to the built-in answer. */
export function isErrorUnseen(exchange: Exchange): Awaitable<boolean> {
  const { app, hono, lookup } = exchange
  // Middleware that calls the limiter, and may catch what it throws, does so with a Hono context.
  if (hono.existing || app.lastResort || lookup.trace) return false
  const hasNoHandler = (): boolean => !lookup.errorHandlers.length
  if (lookup.isStarted) return hasNoHandler()

  // App-wide middleware runs before the look-up that finds the nearest error file.
  lookup.isStarted = true
  try {
    const found = app.find(exchange)
    return found instanceof Promise ? found.then(hasNoHandler, hasNoHandler) : hasNoHandler()
  } catch {
    // The refusal came first, and is what is answered.
    return hasNoHandler()
  }
}

/** A refusal that was sent, and what it was made from. */
interface SentRefusal {
  quota: Quota
  accept: string | null
  body: string
  init: ResponseInit
}

/** Makes the function that gives the response which the built-in answer to the error would be. */
export function quickRefuser(
  problemOf: (figures: Figures) => Problem,
  writer: HeaderWriter,
): (quota: Quota, exchange: Exchange) => Response {
  // A client that keeps knocking gets the same answer for up to a second.
  let last: SentRefusal | undefined

  return (quota, { outgoing, raw, existingHooks }) => {
    // Another limiter's headers must be merged, and a hook may replace the response. Deno takes
    // longer to copy headers than to have them set.
    const isRepeatable = !outgoing.last.length && !existingHooks && !isDeno()
    const accept = raw.headers.get('Accept')
    if (isRepeatable && last?.accept === accept && isSame(last.quota, quota)) {
      return new Response(last.body, last.init)
    }

    const [make, body] = describeProblem(problemOf(figuresOf(quota)), raw)
    outgoing.holdBack()
    const response = outgoing.make(make, body, { status: 429 })
    response.headers.set('Retry-After', `${quota.resetIn}`)
    writer.announce(outgoing.last, quota)
    if (isRepeatable) {
      for (const [name, value] of outgoing.last.splice(0)) response.headers.set(name, value)
      last = { quota, accept, body, init: { status: 429, headers: new Headers(response.headers) } }
    }
    return response
  }
}

function isSame(one: Quota, other: Quota): boolean {
  return (
    one.resetIn === other.resetIn &&
    one.reset === other.reset &&
    one.remaining === other.remaining &&
    one.limit === other.limit
  )
}
