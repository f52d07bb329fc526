import type { Context, MiddlewareHandler } from 'hono'
import { editable, isHandshake } from '../http/headers.ts'
import type { Awaitable } from '../primitives/awaitable.ts'
import type { ChainStep } from './contracts.ts'
import { applyChanges, type HeaderChanges } from './fixed-headers.ts'
import { replaceResponse, showEarlyHeaders } from './hono/response.ts'
import { withOwnStep } from './middleware.ts'
import { createStep } from './steps.ts'

/** A request, and its Hono context for an option that is a function. Asking for the context makes it. */
export interface HeaderRequest {
  readonly raw: Request
  readonly method: string
  readonly hono: { readonly context: Context }
}

/**
 * Makes Hono middleware that only changes headers, or answers a preflight. `decide` should give the
 * same object whenever the changes are the same, since their outcome is kept by it.
 */
export function headerMiddleware(
  name: string,
  decide: (request: HeaderRequest) => Awaitable<HeaderChanges | Response>,
): MiddlewareHandler {
  const middleware: MiddlewareHandler = async (context, next) => {
    const { raw, method } = context.req
    const decision = await decide({ raw, method, hono: { context } })
    if (decision instanceof Response) return context.newResponse(null, decision)
    showEarlyHeaders(context, decision)
    await next()
    if (isHandshake(context.res)) return undefined
    applyChanges(replaceResponse(context, editable(context.res)).headers, decision)
    return undefined
  }

  const conclude: ChainStep['conclude'] = (decision, { outgoing, hono }) => {
    if (decision instanceof Response) return decision
    outgoing.add(decision as HeaderChanges)
    if (hono.existing) showEarlyHeaders(hono.existing, decision as HeaderChanges)
    return undefined
  }
  return withOwnStep(name, middleware, createStep({ run: decide, conclude, covers: 'everything' }))
}
