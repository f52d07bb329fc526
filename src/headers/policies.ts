// The syntax of the Content-Security-Policy and Permissions-Policy headers.
import type { Context } from 'hono'

type Source = string | ((context: Context, directive: string) => string)

/** Whether a policy has a source that is worked out for each request, such as a nonce. */
export function needsRequest(policy: object = {}): boolean {
  return Object.values(policy)
    .flat()
    .some((source) => typeof source === 'function')
}

/** `context` may be left out unless the policy `needsRequest`. */
export function contentSecurityPolicy(policy: object, context?: Context): string {
  const directives = Object.entries(policy).map(([name, sources]: [string, Source | Source[]]) => {
    const values = [sources]
      .flat()
      .map((source) => (typeof source === 'function' ? source(context as Context, name) : source))
    return [directiveName(name), ...values].join(' ')
  })
  return directives.join('; ')
}

export function permissionsPolicy(policy: Record<string, boolean | string[] | undefined>): string {
  return Object.entries(policy)
    .flatMap(([name, allowed]) =>
      allowed === undefined ? [] : `${directiveName(name)}=${allowList(allowed)}`,
    )
    .join(', ')
}

function allowList(allowed: boolean | string[]): string {
  if (typeof allowed === 'boolean') return allowed ? '*' : '()'
  const only = allowed.length === 1 ? allowed[0] : undefined
  if (only === '*' || only === 'none') return allowList(only === '*')
  const items = allowed.map((item) => (item === 'self' || item === 'src' ? item : `"${item}"`))
  return `(${items.join(' ')})`
}

function directiveName(option: string): string {
  return option.replace(/(?<=[a-z\d])[A-Z]/g, '-$&').toLowerCase()
}
