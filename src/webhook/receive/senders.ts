import { addressList, parseAddress } from '../../http/address.ts'
import { ForbiddenError } from '../../http/errors.ts'
import type { HttpRequest } from '../../http/request.ts'
import { listOf } from '../schemes/places.ts'
import type { SenderRules } from './types.ts'

/** Makes the check of the client's address, if there are lists to check it against. */
export function addressCheck(rules: SenderRules): ((ip: string | undefined) => void) | undefined {
  const { allowAddresses, blockAddresses } = rules
  if (allowAddresses === undefined && blockAddresses === undefined) return undefined
  const isAllowed = allowAddresses === undefined ? () => true : addressList(listOf(allowAddresses))
  const isBlocked = addressList(listOf(blockAddresses))
  return (ip) => {
    const address = parseAddress(ip)
    if (address && isAllowed(address) && !isBlocked(address)) return
    const message = address
      ? `Webhooks are not accepted from ${address}`
      : 'Webhooks are accepted by address, and the address of this one is not known'
    throw new ForbiddenError(message, { code: 'webhook_address_forbidden' })
  }
}

/** Makes the check of the `Origin` header, if there is a rule about it. */
export function originCheck(rules: SenderRules): ((request: HttpRequest) => void) | undefined {
  const { allowOrigins, allowEmptyOrigin = true } = rules
  if (allowOrigins === undefined && allowEmptyOrigin) return undefined
  const entries = listOf(allowOrigins ?? '*')
  const patterns = entries.filter((entry) => entry !== '*').map(originPattern)
  const isAllowed = (origin: string, request: HttpRequest): boolean =>
    entries.includes('*') ||
    origin === request.url.origin ||
    (URL.canParse(origin) && patterns.some((matches) => matches(new URL(origin))))
  return (request) => {
    const origin = request.header('Origin')
    if (origin ? isAllowed(origin, request) : allowEmptyOrigin) return
    const message = origin
      ? 'Webhooks are not accepted from this origin'
      : 'The Origin header is missing'
    throw new ForbiddenError(message, { code: 'webhook_origin_forbidden' })
  }
}

function originPattern(entry: string): (origin: URL) => boolean {
  const [, scheme, wildcard, host] = /^(https?:\/\/)?(\*\.)?([^/*@?#]+)\/?$/i.exec(entry) ?? []
  const written = `${scheme ?? 'https://'}${host ?? ''}`
  if (!URL.canParse(written)) {
    throw new TypeError(`allowOrigins has "${entry}"; write https://a.example or a.example`)
  }
  const allowed = new URL(written)
  return (origin) =>
    (!scheme || origin.protocol === allowed.protocol) &&
    (wildcard ? origin.host.endsWith(`.${allowed.host}`) : origin.host === allowed.host)
}
