import type { Charge, Tally } from '../store/index.ts'
import type { Figures } from './message.ts'

/** A tally in the whole seconds that clients are told. Times round up, so no one comes back early. */
export interface Quota {
  refused: boolean
  limit: number
  remaining: number
  /** In Unix seconds. */
  reset: number
  resetIn: number
}

export function quotaOf({ limit }: Charge, { accepted, used, granted, resetAt }: Tally): Quota {
  return {
    refused: !accepted,
    limit,
    remaining: Math.max(0, limit + granted - used),
    reset: Math.ceil(resetAt / 1000),
    resetIn: Math.max(1, Math.ceil((resetAt - Date.now()) / 1000)),
  }
}

export function figuresOf({ limit, remaining, reset, resetIn }: Quota): Figures {
  return { limit, remaining, reset, retryAfter: resetIn }
}
