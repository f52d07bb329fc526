const parameter = new RegExp(
  [
    String.raw`;\s*([^;=\s]+)\s*=\s*(?:`,
    // Go and older curl write a quote as `\"`. A browser leaves backslashes alone, even a last one.
    String.raw`"((?:\\"|[^"])*)"(?=\s*(?:;|$))`,
    // Some clients do not escape quotes at all.
    String.raw`|"(.*?)(?:"(?=\s*(?:;|$))|$)`,
    '|([^;]*))',
  ].join(''),
  'gs',
)

/** The parameters of a MIME header, by their names in lower case. The first of a name counts. */
export function parametersOf(header = ''): Map<string, string> {
  const found = new Map<string, string>()
  for (const [, name = '', escaped, quoted, bare = ''] of header.matchAll(parameter)) {
    const key = name.toLowerCase()
    if (!found.has(key)) found.set(key, escaped?.replaceAll('\\"', '"') ?? quoted ?? bare.trim())
  }
  return found
}

/** Undoes the three escapes that browsers make in a name. They do not escape `%` itself. */
export function withoutBrowserEscapes(name: string): string {
  return name.replace(/%(?:22|0D|0A)/g, decodeURIComponent)
}

/** Reads the `utf-8''r%C3%A9sum%C3%A9.pdf` of RFC 8187, if that is what the text is. */
export function decodeExtended(text = ''): string | undefined {
  const [, charset, escaped] = /^([^']*)'[^']*'(.+)$/.exec(text) ?? []
  return (
    escaped && decodeBinary(charset || 'utf-8', () => unescapeBytes(escaped, /%([\da-f]{2})/gi))
  )
}

const encodedWord = /=\?([\w-]+)\?([bq])\?([^?\s]*)\?=\s*/giy

/** Reads the `=?utf-8?B?…?=` of RFC 2047, which .NET sends, if that is all that the text is. */
export function decodeWords(text: string): string | undefined {
  const words = [...text.matchAll(encodedWord)]
  const charset = words[0]?.[1]
  if (!charset || text.replace(encodedWord, '')) return undefined
  const binaryOf = ([, , encoding = '', content = '']: RegExpExecArray): string =>
    /b/i.test(encoding)
      ? atob(content)
      : unescapeBytes(content.replaceAll('_', ' '), /=([\da-f]{2})/gi)
  return decodeBinary(charset, () => words.map(binaryOf).join(''))
}

function unescapeBytes(text: string, escapes: RegExp): string {
  return text.replace(escapes, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)))
}

/** Decodes a string that has one character for each byte. Gives nothing if any step fails. */
function decodeBinary(charset: string, toBinary: () => string): string | undefined {
  try {
    const binary = toBinary()
    if (/[\u0100-\uffff]/.test(binary)) return undefined
    const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0))
    return new TextDecoder(charset, { fatal: true }).decode(bytes)
  } catch {
    return undefined
  }
}
