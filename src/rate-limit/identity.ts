import ipaddr from 'ipaddr.js'
import { parseAddress } from '../http/address.ts'
import { ServerError } from '../http/errors.ts'
import type { Awaitable } from '../primitives/awaitable.ts'
import type { Key } from './types.ts'

/** IPv4 as runtimes report it, which parsing would only hand back. */
const canonicalIpv4 = /^(?:(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(?:\.(?!$)|$)){4}$/

/** Longer keys are hashed, so that a client cannot choose how much memory it takes up. */
const longestKey = 128

/** The IPv4 address, or the IPv6 network, that stands for one client. */
export function networkOf(ip: string | undefined, ipv6Prefix: number): string | undefined {
  if (ip && canonicalIpv4.test(ip)) return ip
  const address = parseAddress(ip)
  if (!(address instanceof ipaddr.IPv6)) return address?.toString()
  const parts = address.parts.map((part, index) => {
    const kept = Math.min(16, Math.max(0, ipv6Prefix - index * 16))
    return part & ~(0xffff >> kept)
  })
  return `${new ipaddr.IPv6(parts)}/${ipv6Prefix}`
}

/** Keys are marked apart from addresses, or a client could spend another's quota by naming its address. */
export function identityOf(key: Key, network: string | undefined): Awaitable<string> {
  if (key === undefined || key === null || key === '') {
    if (network) return network
    throw new ServerError('The rate limiter has neither a key nor an address for this client', {
      code: 'rate_limit_key_missing',
      cause: new Error('Give the limiter a `key`, or give createApp a `clientIp`'),
    })
  }
  // Every object would read "[object Object]", and every failed conversion "NaN".
  if (typeof key !== 'string' && !Number.isFinite(key)) {
    throw new TypeError(`A rate limit's key is text or a finite number; this one is ${typeof key}`)
  }
  const text = `${key}`
  return text.length > longestKey ? digestOf(text) : `key:${text}`
}

async function digestOf(key: string): Promise<string> {
  const digest = await crypto.subtle.digest(
    'SHA-256',
    new TextEncoder().encode(JSON.stringify(key)),
  )
  return `sha:${btoa(String.fromCharCode(...new Uint8Array(digest)))}`
}
