import { parseStrictAddress } from '../../http/address.ts'
import { escapeRegex } from '../../primitives/escape-regex.ts'
import { type Check, define } from '../definition.ts'
import { emailPattern, longestEmail, toAsciiDomain, toAsciiEmail } from '../formats/email.ts'
import { inAnyCase, patternSchema } from '../formats/pattern.ts'
import { anyScheme, longestUrl, urlPattern, urlTest } from '../formats/url.ts'
import { requireOption } from '../options.ts'
import { choice, count, flag, listOf, optional, text } from '../parameters.ts'
import { matching } from './text.ts'

const domains = listOf(text('rejectDomains', 'a domain name', /^[^\s@.][^\s@]*$/), 0)

function emailCheck(rejectDomains: string[], allowIdn: boolean): Check<string> {
  const ascii = emailPattern(false)
  const written = allowIdn ? emailPattern(true) : ascii
  const fits = (pattern: RegExp, value: string): boolean =>
    value.length <= longestEmail && pattern.test(value)
  const schema: Check['schema'] = (request) => ({
    format: allowIdn ? 'idn-email' : 'email',
    maxLength: longestEmail,
    // Both formats allow more than the rule does: quoted names, `ada@localhost`, `josé@`.
    ...patternSchema(written, request),
  })
  if (!allowIdn && !rejectDomains.length) return { test: (value) => fits(ascii, value), schema }
  // The leading dot makes one suffix test cover a domain and all below it.
  const rejected = rejectDomains.map((domain) => `.${toAsciiDomain(domain)}`)
  return {
    test(value) {
      if (!fits(written, value)) return false
      const address = allowIdn ? toAsciiEmail(value) : value
      if (allowIdn && !fits(ascii, address)) return false
      const domain = `.${address.slice(address.indexOf('@') + 1).toLowerCase()}`
      return !rejected.some((suffix) => domain.endsWith(suffix)) || 'emailDomain'
    },
    schema,
  }
}

/** In a string the list has to come last, so it is the only argument. */
export const emailInString = define('text', [domains], ([rejected]) => emailCheck(rejected, false))

function phonePattern(min: number, max: number): RegExp {
  return new RegExp(`^(?=(?:\\D*\\d){${min},${max}}\\D*$)\\(?\\+?[\\d ().-]+$`)
}

function absolutePathPattern(): RegExp {
  const controls = '\\x00-\\x1f\\x7f-\\x9f'
  const root = String.raw`/|[A-Za-z]:[\\/]|\\\\[^\\]`
  return new RegExp(`^(?=[^${controls}]*$)(?:${root})`)
}

export const addressRules = {
  email: define('text', [domains, flag('allowIdn', false)], (settings) => emailCheck(...settings)),
  url: define('text', [flag('allowIdn', false), flag('httpOnly', true)], (settings) => ({
    test: urlTest(...settings),
    // No format will do: `uri` and `iri` forbid characters that browsers leave unescaped, as `|`.
    schema: (request) => ({
      maxLength: longestUrl,
      ...patternSchema(urlPattern(...settings), request),
    }),
  })),
  scheme: define(
    'text',
    [optional(text('protocol', 'a scheme without its colon', /^(?:[a-z][a-z\d+.-]*)?$/i))],
    ([protocol]) => {
      const scheme = protocol ? inAnyCase(escapeRegex(protocol.toLowerCase())) : anyScheme
      return matching(new RegExp(`^${scheme}:`))
    },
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
    return matching(phonePattern(min, max))
  }),
  path: define(
    'text',
    [optional(choice('access', ['readable', 'writable', null]))],
    ([access], { options }) => {
      if (!access) return matching(absolutePathPattern())
      const canAccess = requireOption(options, 'canAccess', 'canAccess from dunder/fs')
      return { inspect: async (value) => canAccess(value, access), message: 'access' }
    },
  ),
}
