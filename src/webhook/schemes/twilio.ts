import { defaultLimits } from '../../http/limits.ts'
import { readPairs } from '../../http/url-encoded.ts'
import { hexDigest } from '../../primitives/digest.ts'
import { toText } from '../bytes.ts'
import { formType } from '../formats.ts'
import type { WebhookScheme } from './types.ts'

/**
 * Twilio, which signs the URL too: behind a proxy, set the app's `clientIp` or the `url` option.
 * The secret is the auth token.
 */
export const twilio: WebhookScheme = {
  name: 'twilio',
  algorithm: 'SHA-1',
  encoding: 'base64',
  signature: { header: 'X-Twilio-Signature' },

  async signed({ url, body, inQuery }) {
    const claimed = /[?&]bodySHA256=([^&]*)/.exec(url)?.[1]
    if (claimed === undefined) return inQuery ? [url] : [url, ...sortedFields(body)]
    // The URL alone is signed, and vouches for the body. For any other body, spoil the match.
    const actual = await hexDigest(body)
    return claimed === actual ? [url] : [url, actual]
  },

  // Twilio signs the URL as it was typed into its console, and servers normalise it.
  urlSpellings({ protocol, hostname, port, pathname, search }) {
    const hosts = [hostname, `${hostname}:${port || (protocol === 'https:' ? 443 : 80)}`]
    const paths = pathname === '/' ? ['/', ''] : [pathname]
    const queries = search ? [...new Set([search, search.replaceAll('%27', "'")])] : ['', '?']
    return queries.flatMap((query) =>
      paths.flatMap((path) => hosts.map((host) => `${protocol}//${host}${path}${query}`)),
    )
  },

  async prepareUrl(url, body, contentType) {
    if (contentType.startsWith(formType)) return
    url.search += `${url.search && '&'}bodySHA256=${await hexDigest(body)}`
  },
}

/** Each name joined to each of its distinct values, in order of name and then of value. */
function sortedFields(form: Uint8Array): string[] {
  const values = new Map<string, Set<string>>()
  for (const [name, value] of readPairs(form, undefined, defaultLimits, toText)) {
    values.set(name, (values.get(name) ?? new Set<string>()).add(value))
  }
  return [...values.keys()]
    .sort()
    .flatMap((name) => [...(values.get(name) ?? [])].sort().map((value) => name + value))
}
