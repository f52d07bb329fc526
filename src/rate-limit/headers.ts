import type { Policy } from './policy.ts'
import type { Quota } from './quota.ts'

export type Header = [
  name: 'ratelimit' | 'ratelimit-policy' | `x-ratelimit-${'limit' | 'remaining' | 'reset'}`,
  value: string,
]

/** The fields of draft-ietf-httpapi-ratelimit-headers-10, and the older ones that clients still read. */
export function headersOf(quota: Quota, policy: Policy): Header[] {
  const { limit, remaining, reset, resetIn } = quota
  const { headers: style, window, name = `${limit}-in-${window}s` } = policy
  const headers: Header[] = []
  if (style === 'both' || style === 'ietf') {
    headers.push(
      ['ratelimit-policy', `"${name}";q=${limit};w=${Math.ceil(window)}`],
      ['ratelimit', `"${name}";r=${remaining};t=${resetIn}`],
    )
  }
  if (style === 'both' || style === 'legacy') {
    headers.push(
      ['x-ratelimit-limit', `${limit}`],
      ['x-ratelimit-remaining', `${remaining}`],
      ['x-ratelimit-reset', `${reset}`],
    )
  }
  return headers
}

/**
 * Adds a policy's headers to those that a response is to get. The IETF fields list every policy;
 * the older ones have room for one, and tell of the one that refused or has the least left.
 */
export function announce(pending: [string, string][], quota: Quota, policy: Policy): void {
  const headers = headersOf(quota, policy)
  if (!pending.length) return void pending.push(...headers)
  const find = (name: string): [string, string] | undefined =>
    pending.find(([other]) => other === name)
  const isTightest = quota.refused || quota.remaining < Number(find('x-ratelimit-remaining')?.[1])
  for (const [name, value] of headers) {
    const earlier = find(name)
    if (!earlier) pending.push([name, value])
    else if (!name.startsWith('x-')) earlier[1] += `, ${value}`
    else if (isTightest) earlier[1] = value
  }
}
