import type { Context, MiddlewareHandler } from 'hono'
import type { secureHeaders as honoSecureHeaders } from 'hono/secure-headers'
import type { HeaderChanges } from '../core/fixed-headers.ts'
import { headerMiddleware } from '../core/header-middleware.ts'
import { contentSecurityPolicy, needsRequest, permissionsPolicy } from './policies.ts'

/** The options of Hono's `secureHeaders()`. */
export type SecureHeadersOptions = NonNullable<Parameters<typeof honoSecureHeaders>[0]> & {
  /** With `false`, a header that the response has already is left as it is. */
  overwrite?: boolean
}

/** The headers that an option turns on or off, or gives another value. */
const switches = {
  crossOriginEmbedderPolicy: ['cross-origin-embedder-policy', 'require-corp'],
  crossOriginOpenerPolicy: ['cross-origin-opener-policy', 'same-origin'],
  crossOriginResourcePolicy: ['cross-origin-resource-policy', 'same-origin'],
  originAgentCluster: ['origin-agent-cluster', '?1'],
  referrerPolicy: ['referrer-policy', 'no-referrer'],
  strictTransportSecurity: ['strict-transport-security', 'max-age=15552000; includeSubDomains'],
  xContentTypeOptions: ['x-content-type-options', 'nosniff'],
  xDnsPrefetchControl: ['x-dns-prefetch-control', 'off'],
  xDownloadOptions: ['x-download-options', 'noopen'],
  xFrameOptions: ['x-frame-options', 'SAMEORIGIN'],
  xPermittedCrossDomainPolicies: ['x-permitted-cross-domain-policies', 'none'],
  xXssProtection: ['x-xss-protection', '0'],
} as const

/**
 * Sets the headers that make browsers stricter with a response. It has the options and the answers
 * of Hono's `secureHeaders()`, and works its headers out ahead of the requests.
 *
 * @example
 * app.use(secureHeaders({ xFrameOptions: 'DENY' }))
 */
export function secureHeaders(given: SecureHeadersOptions = {}): MiddlewareHandler {
  const options = { crossOriginEmbedderPolicy: false, removePoweredBy: true, ...given }
  const policies = [options.contentSecurityPolicy, options.contentSecurityPolicyReportOnly]
  if (policies.some(needsRequest))
    return headerMiddleware('secureHeaders', ({ hono }) => changesOf(options, hono.context))
  const changes = changesOf(options)
  return headerMiddleware('secureHeaders', () => changes)
}

function changesOf(options: SecureHeadersOptions, context?: Context): HeaderChanges {
  const headers = [...switchedHeaders(options), ...policyHeaders(options, context)]
  const remove = options.removePoweredBy ? ['x-powered-by'] : []
  return options.overwrite === false ? { defaults: headers, remove } : { set: headers, remove }
}

function switchedHeaders(options: SecureHeadersOptions): [string, string][] {
  return Object.entries(switches).flatMap(([option, [name, usual]]) => {
    const setting = option in options ? options[option as keyof typeof switches] : true
    return setting ? [[name, setting === true ? usual : setting]] : []
  })
}

function policyHeaders(options: SecureHeadersOptions, context?: Context): [string, string][] {
  const { contentSecurityPolicy: enforced, contentSecurityPolicyReportOnly: reported } = options
  const { permissionsPolicy: permissions = {}, reportingEndpoints, reportTo } = options
  const headers = {
    'content-security-policy': enforced && contentSecurityPolicy(enforced, context),
    'content-security-policy-report-only': reported && contentSecurityPolicy(reported, context),
    'permissions-policy': permissionsPolicy(permissions) || undefined,
    'reporting-endpoints': reportingEndpoints
      ?.map(({ name, url }) => `${name}="${url}"`)
      .join(', '),
    'report-to': reportTo?.map((group) => JSON.stringify(group)).join(', '),
  }
  return Object.entries(headers).filter((each): each is [string, string] => each[1] !== undefined)
}
