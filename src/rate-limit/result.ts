import type { HeaderWriter } from './headers.ts'
import type { Reading } from './meter.ts'
import { quotaOf } from './quota.ts'
import type { RateLimitResult } from './types.ts'

export function resultOf(
  { allowed, charge, tally }: Reading,
  writer: HeaderWriter,
): RateLimitResult {
  const { limit, window, owner } = charge
  // Without a tally nothing is known, but that it is worth trying again in a second.
  const known = tally ?? { accepted: allowed, used: 0, granted: 0, resetAt: Date.now() + 1000 }
  const quota = quotaOf(charge, known)
  const retryAfter = allowed ? 0 : quota.resetIn
  const headers = tally ? writer.record(quota) : {}
  if (!allowed) headers['Retry-After'] = `${retryAfter}`
  return {
    allowed,
    limit,
    window,
    used: known.used,
    remaining: tally || allowed ? quota.remaining : 0,
    granted: known.granted,
    reset: quota.reset,
    retryAfter,
    openedBy: tally?.owner,
    sameAddress: owner !== undefined && owner === tally?.owner,
    degraded: !tally,
    headers,
  }
}
