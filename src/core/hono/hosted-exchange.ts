import type { Context, ExecutionContext } from 'hono'
import type { AppState, Exchange } from '../contracts.ts'
import { RequestExchange } from '../exchange.ts'
import { HonoLink } from './link.ts'

/** Starts an exchange for a request that a Hono app is already handling. */
export function openExchange(app: AppState, context: Context): Exchange {
  // Hono's getter throws where the runtime passed no context, so it is only read when needed.
  const execution = {
    waitUntil(work: Promise<unknown>): void {
      try {
        context.executionCtx.waitUntil(work)
      } catch {
        // Deno and Bun keep the process alive on their own.
      }
    },
  } as ExecutionContext
  const exchange = new RequestExchange(app, context.req.raw, context.env, execution)
  exchange.hono.enterHost(context)
  return exchange
}

/** The exchange that a Hono context is tied to, if any. */
export function linkedExchange(context: Context): Exchange | undefined {
  return HonoLink.of(context)?.owner as RequestExchange | undefined
}
