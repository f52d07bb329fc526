import type { Context, ExecutionContext } from 'hono'
import type { AppState } from './app-state.ts'
import { Exchange } from './exchange.ts'

/** Starts an exchange for a request that Hono is already handling. */
export function openExchange(app: AppState, hono: Context): Exchange {
  // Hono's getter throws where the runtime passed no context, so it is only read when needed.
  const execution = {
    waitUntil(work: Promise<unknown>): void {
      try {
        hono.executionCtx.waitUntil(work)
      } catch {
        // Deno and Bun keep the process alive on their own.
      }
    },
  } as ExecutionContext
  const exchange = new Exchange(app, hono.req.raw, hono.env, execution)
  exchange.link(hono)
  return exchange
}
