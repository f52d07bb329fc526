import { hasLength } from './characters.ts'
import { inAnyCase } from './pattern.ts'

export const longestUrl = 8192

export const anyScheme = '[A-Za-z][A-Za-z\\d+.-]*'

const schemesWithHosts = 'https?|ftp|wss?'
const runInBrowser = 'javascript|vbscript|data'
const port = '0*(?:[1-5]?\\d{1,4}|6[0-4]\\d{3}|65[0-4]\\d\\d|655[0-2]\\d|6553[0-5])'
const ipv6 = '\\[[\\dA-Fa-f:.]+\\]'

/** A name or an address. Names may hold `_`, as those of containers and some sites do. */
function hostSource(allowIdn: boolean): string {
  const octet = '(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)'
  const letters = allowIdn ? '(?:[\\w%]|[^\\x00-\\x7f])+' : '\\w+'
  const label = `${letters}(?:-+${letters})*`
  // The parser would take a name that ends in a number, such as 192.168.1, for another address.
  const notNumber = '(?!(?:\\d+|0[Xx][\\dA-Fa-f]*)\\.?(?:[:/?#]|$))'
  return `(?:(?:${label}\\.)*${notNumber}${label}|(?:${octet}\\.){3}${octet})\\.?|${ipv6}`
}

/** The shape of a URL. The parser repairs spaces, backslashes and slashes; other readers will not. */
export function urlPattern(allowIdn: boolean, httpOnly: boolean): RegExp {
  const unbroken = '(?!.*[\\s\\\\\\x00-\\x1f\\x7f-\\x9f])'
  const at = (host: string): string => `//(?:[^/?#]*@)?(?:${host})(?::${port})?(?:[/?#]|$)`
  const schemes = inAnyCase(httpOnly ? 'https?' : schemesWithHosts)
  const web = `(?:${schemes}):${at(hostSource(allowIdn))}`
  if (httpOnly) return new RegExp(`^${unbroken}${web}`)

  // Each other scheme has its own idea of a host: `file:///a`, `mongodb://one,two/db`.
  const letter = allowIdn ? '[^:/?#@<>[\\]^|]' : '[\\w!"$&\'()*+,.;=`{}~-]'
  const anyHost = `${letter}*|${ipv6}`
  const otherScheme = `(?!(?:${schemes}|${inAnyCase(runInBrowser)}):)${anyScheme}`
  const other = `${otherScheme}:(?:(?!//).|${at(anyHost)})`
  return new RegExp(`^${unbroken}(?:${web}|${other})`)
}

export function urlTest(allowIdn: boolean, httpOnly: boolean): (text: string) => boolean {
  const pattern = urlPattern(allowIdn, httpOnly)
  const hasShape = (text: string): boolean => hasLength(text, 0, longestUrl) && pattern.test(text)
  if (!allowIdn) return (text) => hasShape(text) && URL.canParse(text)
  const hasHost = new RegExp(`^(?:${schemesWithHosts}):`, 'i')
  const asciiHost = new RegExp(`^(?:${hostSource(false)})$`)
  return (text) => {
    const host = hasShape(text) ? hostnameOf(text) : undefined
    // A full-width comma or an escape only shows what it is in the host's ASCII form.
    return host !== undefined && (!hasHost.test(text) || asciiHost.test(host))
  }
}

/** The host as the parser gives it, or `undefined` for text that is no URL. */
export function hostnameOf(url: string): string | undefined {
  try {
    return new URL(url).hostname
  } catch {
    return undefined
  }
}
