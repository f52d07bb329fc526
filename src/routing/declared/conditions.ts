import type { Exchange } from '../../core/contracts.ts'
import { hostTest } from '../../match/host-names.ts'
import { hostAlias } from '../site-url.ts'
import type { RouteOptions } from './router-types.ts'

export type Condition = (exchange: Exchange) => boolean

/** The test of `domain`, `scheme` and `when`, if any is given. It throws for one that could never hold. */
export function conditionOf({ domain, scheme, when }: RouteOptions): Condition | undefined {
  if (scheme !== undefined && scheme !== 'http' && scheme !== 'https')
    throw new TypeError(`The scheme is http or https, not ${scheme}`)
  if (when !== undefined && typeof when !== 'function')
    throw new TypeError(`when takes a function, not ${when}`)
  if (domain === undefined && !scheme) return when && (({ scope }) => when(scope) === true)

  const hosts = domain === undefined ? undefined : [domain].flat()
  if (hosts?.length === 0) throw new TypeError('domain is an empty list, so it can never match')
  const isAmongHosts = hosts && hostTest(hosts)
  return (exchange) => {
    const { lookup, scope } = exchange
    // Judged where the site will send it, so that one redirect also corrects its path.
    const url = lookup.canonicalOrigin ? new URL(lookup.canonicalOrigin) : scope.request.url
    const { protocol, port } = url
    // A final dot names the same host, so it must not get a request past that host's guard.
    const hostname = url.hostname.replace(/\.$/, '')
    return (
      (!scheme || protocol === `${scheme}:`) &&
      (!isAmongHosts || isAmongHosts({ protocol, hostname, port }, exchange.get(hostAlias))) &&
      (!when || when(scope) === true)
    )
  }
}
