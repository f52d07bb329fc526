const longest = 8192
const runsInBrowser = /^(?:javascript|vbscript|data):/i

export function isUrl(text: string, allowIdn: boolean, httpOnly: boolean): boolean {
  // The URL parser repairs spaces, backslashes and missing slashes. Other readers will not.
  if (text.length > longest || /[\s\\\p{Cc}]/u.test(text)) return false
  const authority = /^[a-z][a-z\d+.-]*:\/\/([^/?#]*)/i.exec(text)?.[1]
  if (/^https?:/i.test(text) ? !authority : httpOnly || runsInBrowser.test(text)) return false
  if (!allowIdn && /[^!-~]|%/.test(authority?.slice(authority.lastIndexOf('@') + 1) ?? '')) {
    return false
  }
  return !text.endsWith(':') && URL.canParse(text)
}

/** The scheme that text starts with, in lower case. */
export function schemeOf(text: string): string | undefined {
  return /^([a-z][a-z\d+.-]*):/i.exec(text)?.[1]?.toLowerCase()
}
