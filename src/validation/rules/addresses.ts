import { parseStrictAddress } from '../../http/address.ts'
import { type Check, define } from '../definition.ts'
import { isEmail, toAsciiDomain, toAsciiEmail } from '../formats/email.ts'
import { isUrl, schemeOf } from '../formats/url.ts'
import { requireOption } from '../options.ts'
import { choice, count, flag, listOf, optional, text } from '../parameters.ts'

const domains = listOf(text('rejectDomains', 'a domain name', /^[^\s@.][^\s@]*$/), 0)

function emailCheck(rejectDomains: string[], allowIdn: boolean): Check<string> {
  const schema = { format: allowIdn ? 'idn-email' : 'email' }
  if (!allowIdn && !rejectDomains.length) return { test: isEmail, schema }
  // The leading dot makes one suffix test cover a domain and all below it.
  const rejected = rejectDomains.map((domain) => `.${toAsciiDomain(domain)}`)
  return {
    test(value) {
      const address = allowIdn ? toAsciiEmail(value) : value
      if (!isEmail(address)) return false
      const domain = `.${address.slice(address.indexOf('@') + 1).toLowerCase()}`
      return !rejected.some((suffix) => domain.endsWith(suffix)) || 'emailDomain'
    },
    schema,
  }
}

/** In a string the list has to come last, so it is the only argument. */
export const writtenEmail = define('text', [domains], ([rejected]) => emailCheck(rejected, false))

function isPhone(value: string, min: number, max: number): boolean {
  if (!/^\(?\+?[\d ().-]+$/.test(value)) return false
  const digit = /\d/g
  let digits = 0
  while (digits <= max && digit.test(value)) digits++
  return digits >= min && digits <= max
}

function isAbsolutePath(value: string): boolean {
  return /^(?:\/|[a-z]:[\\/]|\\\\[^\\])/i.test(value) && !/\p{Cc}/u.test(value)
}

export const addressRules = {
  email: define('text', [domains, flag('allowIdn', false)], (settings) => emailCheck(...settings)),
  url: define(
    'text',
    [flag('allowIdn', false), flag('httpOnly', true)],
    ([allowIdn, httpOnly]) => ({
      test: (value) => isUrl(value, allowIdn, httpOnly),
      schema: { format: allowIdn ? 'iri' : 'uri' },
    }),
  ),
  scheme: define(
    'text',
    [optional(text('protocol', 'a scheme without its colon', /^(?:[a-z][a-z\d+.-]*)?$/i))],
    ([protocol]) => ({
      test: (value) => (protocol ? schemeOf(value) === protocol.toLowerCase() : !!schemeOf(value)),
    }),
  ),
  ip: define('text', [optional(choice('version', [0, 4, 6]), 0)], ([version]) => {
    const formats = version ? [`ipv${version}`] : ['ipv4', 'ipv6']
    return {
      test: (value) => formats.includes(parseStrictAddress(value)?.kind() ?? ''),
      schema: version ? { format: formats[0] } : { anyOf: formats.map((format) => ({ format })) },
    }
  }),
  phone: define('text', [optional(count('min'), 10), optional(count('max'), 15)], ([min, max]) => {
    if (min > max) throw new RangeError(`min is ${min}, which is more than max`)
    return { test: (value) => isPhone(value, min, max) }
  }),
  path: define(
    'text',
    [optional(choice('access', ['readable', 'writable', null]))],
    ([access], { options }) => {
      if (!access) return { test: isAbsolutePath }
      const canAccess = requireOption(options, 'canAccess', 'canAccess from dunder/fs')
      return { inspect: async (value) => canAccess(value, access), message: 'access' }
    },
  ),
}
