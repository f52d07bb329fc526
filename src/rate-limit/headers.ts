import type { Policy } from './policy.ts'
import type { Quota } from './quota.ts'

type Header = [name: string, value: string]

const spellings: Record<string, string> = {
  ratelimit: 'RateLimit',
  'ratelimit-policy': 'RateLimit-Policy',
  'x-ratelimit-limit': 'X-RateLimit-Limit',
  'x-ratelimit-remaining': 'X-RateLimit-Remaining',
  'x-ratelimit-reset': 'X-RateLimit-Reset',
}

/** The text that a limit gives rise to, which is the same for every request. */
interface Wording {
  limit: number
  limitText: string
  policyField: string
  fieldStart: string
}

/** Writes the fields of draft-ietf-httpapi-ratelimit-headers-10, and the older ones that clients still read. */
export class HeaderWriter {
  readonly #policy: Policy
  readonly #ietf: boolean
  readonly #legacy: boolean
  #wording: Wording | undefined

  constructor(policy: Policy) {
    this.#policy = policy
    this.#ietf = policy.headers === 'both' || policy.headers === 'ietf'
    this.#legacy = policy.headers === 'both' || policy.headers === 'legacy'
  }

  /** The headers for one response, in their usual spelling. */
  record(quota: Quota): Record<string, string> {
    const headers: Header[] = []
    this.#append(headers, quota)
    return Object.fromEntries(headers.map(([name, value]) => [spellings[name], value]))
  }

  /**
   * Adds to the headers that a response is to get. The IETF fields list every policy; the older
   * ones have room for one, and tell of the one that refused or has the least left.
   */
  announce(pending: Header[], quota: Quota): void {
    const known = pending.length
    this.#append(pending, quota)
    if (!known) return

    const own = pending.splice(known)
    const find = (name: string): Header | undefined => pending.find(([other]) => other === name)
    const isTightest = quota.refused || quota.remaining < Number(find('x-ratelimit-remaining')?.[1])
    for (const [name, value] of own) {
      const earlier = find(name)
      if (!earlier) pending.push([name, value])
      else if (!name.startsWith('x-')) earlier[1] += `, ${value}`
      else if (isTightest) earlier[1] = value
    }
  }

  #append(headers: Header[], { limit, remaining, reset, resetIn }: Quota): void {
    if (this.#wording?.limit !== limit) this.#wording = wordingOf(limit, this.#policy)
    const { limitText, policyField, fieldStart } = this.#wording
    const left = `${remaining}`
    if (this.#ietf) {
      headers.push(['ratelimit-policy', policyField])
      headers.push(['ratelimit', `${fieldStart}${left};t=${resetIn}`])
    }
    if (this.#legacy) {
      headers.push(['x-ratelimit-limit', limitText])
      headers.push(['x-ratelimit-remaining', left])
      headers.push(['x-ratelimit-reset', `${reset}`])
    }
  }
}

function wordingOf(limit: number, { window, name = `${limit}-in-${window}s` }: Policy): Wording {
  return {
    limit,
    limitText: `${limit}`,
    policyField: `"${name}";q=${limit};w=${Math.ceil(window)}`,
    fieldStart: `"${name}";r=`,
  }
}
