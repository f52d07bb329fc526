import { parseAddress } from '../../http/address.ts'
import { inTime, longestDelay } from '../../primitives/timers.ts'
import { hostModule, needsHost } from './host-module.ts'

export interface ReverseDnsOptions {
  /** Milliseconds to wait for an answer. Default 2,000. */
  timeout?: number
  /** Resolvers to ask in place of the system's, as `address` or `address:port`. */
  servers?: readonly string[]
}

/**
 * The host name of an IP address, or `undefined` if it has none. The address's owner chooses the
 * name, so it proves nothing. Rejects if the resolver fails or does not answer in time.
 *
 * @example
 * const host = await reverseDns(request.ip)
 */
export async function reverseDns(
  address: string | undefined,
  { timeout = 2000, servers }: ReverseDnsOptions = {},
): Promise<string | undefined> {
  const { promises } = hostModule('node:dns', `reverseDns ${needsHost}`)
  if (!(timeout > 0 && timeout <= longestDelay)) {
    throw new RangeError(
      `The timeout of reverseDns is ${timeout}, not above 0 and at most ${longestDelay}`,
    )
  }
  if (address === undefined) return undefined
  const parsed = parseAddress(address)
  if (!parsed) throw new TypeError(`reverseDns takes an IP address, not "${address}"`)

  const resolver = new promises.Resolver()
  if (servers) resolver.setServers(servers)
  const giveUp = (): Error => {
    resolver.cancel()
    return new Error(`The resolver gave no name for ${parsed} within ${timeout} ms`)
  }
  try {
    // The runtimes retry differently, so the resolver's own timeout is no bound on the whole.
    const [name] = await inTime(resolver.reverse(parsed.toString()), timeout, giveUp)
    return name?.replace(/\.$/, '')
  } catch (error) {
    const { code } = error as { code?: string }
    if (code === 'ENOTFOUND' || code === 'ENODATA') return undefined
    throw error
  }
}
