// RFC 5321's dot-atom at a domain name. Quoted names and address literals are left out: no form
// expects them, and what reads the address next may mishandle them.
const address =
  /^[\w!#$%&'*+/=?^`{|}~-]+(?:\.[\w!#$%&'*+/=?^`{|}~-]+)*@(?:[a-z\d]+(?:-+[a-z\d]+)*\.)+[a-z][a-z\d-]*[a-z\d]$/i
const longest = { address: 254, local: 64, label: 63 }

export function isEmail(text: string): boolean {
  if (text.length > longest.address || !address.test(text)) return false
  if (text.length <= longest.label) return true
  const [local = '', domain = ''] = text.split('@')
  return (
    local.length <= longest.local &&
    domain.split('.').every((label) => label.length <= longest.label)
  )
}

/** The address with its domain in ASCII. One that has no such form is given back as it is. */
export function toAsciiEmail(text: string): string {
  const start = text.indexOf('@') + 1
  return text.slice(0, start) + toAsciiDomain(text.slice(start))
}

export function toAsciiDomain(domain: string): string {
  // Anything else the URL parser would strip or decode, and so let through unseen.
  const isName = domain.length <= longest.address && /^[\p{L}\p{M}\p{N}.-]+$/u.test(domain)
  const url = `http://${domain}`
  return isName && URL.canParse(url) ? new URL(url).hostname : domain
}
