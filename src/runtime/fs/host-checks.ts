import { parseAddress } from '../../http/address.ts'
import { hostModule } from './host-module.ts'

const needsHost = 'needs a host: run it on Deno or Bun, not on Workers'

/**
 * Whether a path exists and this process may read it, or write it. A relative path starts at the
 * working directory.
 *
 * @example
 * validator({ folder: 'required|path:writable' }, { canAccess })
 */
export async function canAccess(path: string, access: 'readable' | 'writable'): Promise<boolean> {
  const { promises, constants } = hostModule('node:fs', `canAccess ${needsHost}`)
  return promises.access(path, access === 'readable' ? constants.R_OK : constants.W_OK).then(
    () => true,
    () => false,
  )
}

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
  if (!(timeout > 0)) throw new RangeError(`The timeout of reverseDns is ${timeout}, not above 0`)
  if (address === undefined) return undefined
  const parsed = parseAddress(address)
  if (!parsed) throw new TypeError(`reverseDns takes an IP address, not "${address}"`)

  const resolver = new promises.Resolver()
  if (servers) resolver.setServers(servers)
  let timer: ReturnType<typeof setTimeout> | undefined
  // The runtimes retry differently, so the resolver's own timeout is no bound on the whole.
  const deadline = new Promise<never>((_, reject) => {
    timer = setTimeout(() => {
      reject(new Error(`The resolver gave no name for ${parsed} within ${timeout} ms`))
      resolver.cancel()
    }, timeout)
  })
  try {
    const [name] = await Promise.race([resolver.reverse(parsed.toString()), deadline])
    return name?.replace(/\.$/, '')
  } catch (error) {
    const { code } = error as { code?: string }
    if (code === 'ENOTFOUND' || code === 'ENODATA') return undefined
    throw error
  } finally {
    clearTimeout(timer)
  }
}
