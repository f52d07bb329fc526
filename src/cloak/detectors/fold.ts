const foldable = /(?![ -~])[\p{Nd}\p{Zs}\p{Pd}\u00ad\u200b\u2060\u2212\u30fc\uff01-\uff5e]/gu

/**
 * Rewrites the digits, spaces, dashes and full-width forms of every script as ASCII, so that
 * detectors need only know those. The length stays the same, and so does every position.
 */
export function fold(text: string): string {
  return text.replace(foldable, (found) => {
    if (found.length > 1) return found
    const code = found.charCodeAt(0)
    if (code >= 0xff01) return String.fromCharCode(code - 0xfee0)
    if (/\p{Nd}/u.test(found)) return digitOf(code)
    return /[\p{Zs}\u200b\u2060]/u.test(found) ? ' ' : '-'
  })
}

// Unicode lays every script's digits out in a row from zero.
function digitOf(code: number): string {
  let zero = code
  while (/\p{Nd}/u.test(String.fromCharCode(zero - 1))) zero--
  return String((code - zero) % 10)
}
