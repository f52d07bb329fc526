import { hostnameOf } from './url.ts'

export const longestEmail = 254

/**
 * RFC 5321's dot-atom of at most 64 characters, at a domain name. Quoted names and address literals
 * are left out: no form expects them, and what reads the address next may mishandle them.
 */
export function emailPattern(allowIdn: boolean): RegExp {
  const atom = "[\\w!#$%&'*+/=?^`{|}~-]+"
  const letter = allowIdn ? '\\p{L}\\p{M}' : 'A-Za-z'
  const alphanumeric = allowIdn ? `${letter}\\p{N}` : `${letter}\\d`
  const restOfLabel = `[${alphanumeric}-]{0,61}[${alphanumeric}]`
  // One letter outside ASCII is several in the domain's ASCII form, so it can be a last label.
  const last = allowIdn
    ? `(?![A-Za-z]$)[${letter}](?:${restOfLabel})?`
    : `[${letter}]${restOfLabel}`
  const domain = `(?:[${alphanumeric}](?:${restOfLabel})?\\.)+${last}`
  return new RegExp(`^(?=[^@]{1,64}@)${atom}(?:\\.${atom})*@${domain}$`, allowIdn ? 'u' : '')
}

/** The address with its domain in ASCII. One that has no such form is given back as it is. */
export function toAsciiEmail(text: string): string {
  const start = text.indexOf('@') + 1
  return text.slice(0, start) + toAsciiDomain(text.slice(start))
}

export function toAsciiDomain(domain: string): string {
  // Anything else the URL parser would strip or decode, and so let through unseen.
  const isName = domain.length <= longestEmail && /^[\p{L}\p{M}\p{N}.-]+$/u.test(domain)
  return (isName && hostnameOf(`http://${domain}`)) || domain
}
