import { addressList, parseAddress } from '../../http/address.ts'

const privateName = /^[^.]*$|\.(?:localhost|localdomain|local|internal|lan|home|corp|arpa)$/

/**
 * Whether a URL, by its text alone, is HTTPS on the usual port of a public host. Names are not
 * resolved, so one that points at a private address passes.
 *
 * @example
 * if (!isPublicUrl(body.url)) throw new BadRequestError('Give a public https URL')
 */
export function isPublicUrl(url: string | URL): boolean {
  if (!URL.canParse(url)) return false
  // The parser has already turned spellings such as 0x7f.1 into plain addresses.
  const { protocol, hostname, port, username, password } = new URL(url)
  if (protocol !== 'https:' || port || username || password) return false
  const host = hostname.replace(/\.$/, '')
  const address = parseAddress(host)
  if (!address) return !host.endsWith('.') && !privateName.test(host)
  // What the library has no name for it calls unicast, such as ::10.0.0.1. Public IPv6 is 2000::/3.
  return address.range() === 'unicast' && addressList(['0.0.0.0/0', '2000::/3'])(address)
}
