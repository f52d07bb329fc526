/** What file systems allow a name, in UTF-8 bytes. */
const maxBytes = 255

/** Controls, path separators, lone surrogates, and the marks that show `gpj.exe` as `exe.jpg`. */
const unsafe = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}/\\]/gu

/** Makes any text a name that is safe to save as. */
export function safeFilename(text: string): string {
  const name = text.replace(unsafe, '_').trim()
  return /^\.*$/.test(name) ? 'download' : shorten(name)
}

/** The extension with its dot, or the empty string. */
export function extensionOf(name: string): string {
  return /\.\w{1,16}$/.exec(name)?.[0] ?? ''
}

function shorten(name: string): string {
  const extension = extensionOf(name)
  const stem = name.slice(0, name.length - extension.length)
  // `encodeInto` stops before a character that would not fit whole.
  const { read } = new TextEncoder().encodeInto(stem, new Uint8Array(maxBytes - extension.length))
  return stem.slice(0, read) + extension
}

/** The `Content-Disposition` of RFC 6266 for a safe name. */
export function contentDisposition(name: string, inline: boolean | undefined): string {
  // Clients disagree about escaped quotes and percent signs in the plain parameter. A look-alike
  // such as "／" becomes a real slash when it is normalised.
  const ascii = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]|["%/\\]/gu, '_')
  const plain = `${inline ? 'inline' : 'attachment'}; filename="${ascii}"`
  if (ascii === name) return plain
  const encoded = encodeURIComponent(name).replace(
    /['()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`,
  )
  return `${plain}; filename*=UTF-8''${encoded}`
}
