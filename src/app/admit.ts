import { isThenable } from '../http/awaitable.ts'
import type { Guard } from './chain.ts'
import type { Exchange } from './exchange.ts'
import { isData, isReply, toResponse } from './reply.ts'

/** Acts on a guard's result: an object joins the context, a response ends the request. */
export function admit(result: unknown, exchange: Exchange, label: string): ReturnType<Guard> {
  if (result === undefined) return undefined
  if (isThenable(result))
    return Promise.resolve(result).then((value) => admit(value, exchange, label))
  // A guard that returns `false` means to refuse, so what is not understood must not pass.
  if (typeof result !== 'object')
    throw new TypeError(`${label} must return an object, a Response or nothing`)
  if (!isData(result) && isReply(result)) return toResponse(result, exchange)
  exchange.context = merged(exchange.context, result)
  return undefined
}

// Faster than spreading both, above all on Bun.
function merged(above: object, own: object | null): object {
  const context: Record<string, unknown> = {}
  for (const key in above) context[key] = above[key as never]
  for (const key in own) context[key] = own[key as never]
  return context
}
