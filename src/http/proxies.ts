import { type Address, addressList, parseAddress } from './address.ts'
import type { ClientIp, HttpRequest } from './request.ts'

export interface TrustProxiesOptions {
  /** The one header your proxies write: `X-Forwarded-For` (the default), `Forwarded`, or a name such as `X-Real-IP`. */
  header?: string
  /** Also believe the forwarded host. Only if your proxy overwrites what the client sent. */
  host?: boolean
}

/** Hops past this many, counted from the right, are not read. */
const maxHops = 32

const everyHeader = ['X-Forwarded-For', 'Forwarded', 'X-Real-IP', 'Client-IP', 'X-Client-IP']

/**
 * Makes `request.ip` and `request.url` see through your proxies: a list of addresses and CIDR
 * ranges, or a function that knows them. `'all'` takes the first public address that any
 * forwarding header names, which a client can forge.
 *
 * @example
 * createApp({ routes, clientIp: trustProxies(['10.0.0.0/8']) })
 */
export function trustProxies(
  proxies: readonly string[] | 'all' | ((address: string) => boolean),
  { header, host = false }: TrustProxiesOptions = {},
): ClientIp {
  const isProxy = toTest(proxies)
  const name = header ?? 'X-Forwarded-For'
  if (!/^[\w-]+$/.test(name)) throw new TypeError(`trustProxies: "${name}" is not a header name`)

  const firstPublic = (request: HttpRequest): Address | undefined =>
    (header ? [header] : everyHeader)
      .flatMap((candidate) => hops(request, candidate).map(parseAddress))
      .find((address) => address?.range() === 'unicast')

  // The right end of the chain is our proxies' word. From the first stranger on, it is the client's.
  const firstStranger = (request: HttpRequest, peer: Address): Address => {
    let nearest = peer
    for (const hop of hops(request, name).reverse()) {
      const address = isProxy(nearest) && parseAddress(hop)
      if (!address) break
      nearest = address
    }
    return nearest
  }

  const clientIp: ClientIp = (request) => {
    const peer = parseAddress(request.peer)
    const client =
      proxies === 'all' ? (firstPublic(request) ?? peer) : peer && firstStranger(request, peer)
    return client?.toString()
  }

  clientIp.origin = (request) => {
    const peer = parseAddress(request.peer)
    if (proxies !== 'all' && !(peer && isProxy(peer))) return undefined
    const claimed = (part: string): string | undefined =>
      isForwarded(name)
        ? forwardedValues(request, part).at(-1)
        : list(request, `X-Forwarded-${part}`).at(-1)
    const url = new URL(request.raw.url)
    const scheme = claimed('proto')?.toLowerCase() ?? url.protocol.slice(0, -1)
    const origin = `${scheme}://${(host && claimed('host')) || url.host}`
    return /^https?:\/\/[\w.:[\]-]+$/.test(origin) && URL.canParse(origin) ? origin : undefined
  }
  return clientIp
}

/** What the proxy headers of a request claim. Nothing here is verified. */
export interface ProxyDetails {
  /** The `Via` header: the proxies' own signatures. */
  via: string | undefined
  /** The addresses in `X-Forwarded-For`, or else in `Forwarded`, the client's first. */
  forwardedFor: string[]
}

/** The claims of the proxy headers, or `undefined` if the request has none. */
export function proxyDetails(request: HttpRequest): ProxyDetails | undefined {
  const via = request.header('Via')
  const header = request.header('X-Forwarded-For') ? 'X-Forwarded-For' : 'Forwarded'
  const forwardedFor = hops(request, header)
  return via || forwardedFor.length ? { via, forwardedFor } : undefined
}

function toTest(proxies: Parameters<typeof trustProxies>[0]): (address: Address) => boolean {
  if (proxies === 'all') return () => true
  if (typeof proxies === 'function') return (address) => proxies(address.toString()) === true
  if (Array.isArray(proxies)) return addressList(proxies)
  throw new TypeError(`trustProxies takes a list, 'all' or a function, not ${proxies}`)
}

function isForwarded(header: string): boolean {
  return header.toLowerCase() === 'forwarded'
}

function hops(request: HttpRequest, header: string): string[] {
  return isForwarded(header)
    ? forwardedValues(request, 'for').map((hop) => hop ?? 'unknown')
    : list(request, header)
}

// Quotes do not protect commas here: a client could open one and swallow what a proxy appends.
function list(request: HttpRequest, header: string): string[] {
  const entries = request.header(header)?.split(',') ?? []
  return entries.slice(-maxHops).flatMap((entry) => entry.trim() || [])
}

/** One parameter of each element of `Forwarded` (RFC 7239). */
function forwardedValues(request: HttpRequest, parameter: string): (string | undefined)[] {
  return list(request, 'Forwarded').map((element) =>
    element
      .split(';')
      .map((pair) => pair.trim())
      .find((pair) => pair.toLowerCase().startsWith(`${parameter}=`))
      ?.slice(parameter.length + 1)
      .replace(/^"(.*)"$/, '$1'),
  )
}
