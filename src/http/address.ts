import ipaddr from 'ipaddr.js'

export type Address = ipaddr.IPv4 | ipaddr.IPv6

const longest = 64

/**
 * Reads a bare IP address. Only the plain forms count: not `127.1`, `0x7f.0.0.1` or `010.0.0.1`,
 * which parsers disagree about. An IPv4-mapped address is kept as the IPv6 it is written as.
 */
export function parseStrictAddress(text: string): Address | undefined {
  if (text.length > longest) return undefined
  if (!text.includes(':')) {
    return ipaddr.IPv4.isValidFourPartDecimal(text) ? ipaddr.IPv4.parse(text) : undefined
  }
  const tail = text.slice(text.lastIndexOf(':') + 1)
  if (tail.includes('.') && !ipaddr.IPv4.isValidFourPartDecimal(tail)) return undefined
  return !text.includes('%') && ipaddr.IPv6.isValid(text) ? ipaddr.IPv6.parse(text) : undefined
}

/** Reads a client's address as servers and proxies write it: with a port, brackets or a zone, or IPv4-mapped. */
export function parseAddress(text: string | undefined): Address | undefined {
  if (!text || text.length > longest) return undefined
  const [, bracketed, withPort] = /^\[(.+)\](?::\d+)?$|^([\d.]+):\d+$/.exec(text) ?? []
  const address = parseStrictAddress((bracketed ?? withPort ?? text).replace(/(:.*)%\w+$/, '$1'))
  const isMapped = address instanceof ipaddr.IPv6 && address.isIPv4MappedAddress()
  return isMapped ? address.toIPv4Address() : address
}

/** Makes a test for membership of addresses and CIDR ranges. A bad entry throws at once. */
export function addressList(entries: readonly string[]): (address: Address) => boolean {
  const ranges = entries.map(parseRange)
  return (address) =>
    ranges.some(
      ([network, bits]) => network.kind() === address.kind() && address.match(network, bits),
    )
}

function parseRange(entry: string): [network: Address, bits: number] {
  const [, host = '', prefix] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(entry.trim()) ?? []
  const written = parseStrictAddress(host)
  const width = written?.kind() === 'ipv4' ? 32 : 128
  const bits = Number(prefix ?? width)
  if (!written || bits > width) throw new TypeError(`"${entry}" is not an IP address or CIDR range`)
  const isMapped = written instanceof ipaddr.IPv6 && written.isIPv4MappedAddress() && bits >= 96
  return isMapped ? [written.toIPv4Address(), bits - 96] : [written, bits]
}
