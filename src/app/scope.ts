import { HttpController } from './controller.ts'
import type { Exchange } from './exchange.ts'
import type { Scope } from './types.ts'

/** What a feature asks for when it needs the request in hand: a handler's argument, or a controller. */
export type AnyScope = Scope<unknown>

export function exchangeBehind(scope: AnyScope): Exchange {
  return scope instanceof HttpController
    ? HttpController.frameOf(scope).exchange
    : (scope as Exchange)
}
