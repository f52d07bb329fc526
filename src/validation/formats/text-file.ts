// Text formats have no signature. All that the content can show is that it is text, and not
// something else, so the file's name or its claimed type has to say which format it is.

/** The claimed type alone will not do: Windows sends a CSV as `application/vnd.ms-excel`. */
const namesByType: Record<string, RegExp> = {
  'text/plain': /\.(?:txt|text|log)$/i,
  'text/csv': /\.csv$/i,
  'text/tab-separated-values': /\.(?:tsv|tab)$/i,
  'text/markdown': /\.(?:md|markdown)$/i,
  'text/html': /\.html?$/i,
  'text/xml': /\.xml$/i,
  'application/xml': /\.xml$/i,
  'application/json': /\.json$/i,
  'application/x-ndjson': /\.(?:ndjson|jsonl)$/i,
  'application/yaml': /\.ya?ml$/i,
  'image/svg+xml': /\.svg$/i,
}

/** What `text/*` stands for. A format that can carry a script has to be listed by its own name. */
const inertTypes = ['text/plain', 'text/csv', 'text/tab-separated-values', 'text/markdown']

const bytesRead = 4096

/** The text formats with no signature that a listed type, in lower case, stands for. */
export function textTypesOf(listed: string): string[] {
  if (listed === 'text/*') return inertTypes
  const isText = /^text\/|[/+-](?:(?:nd)?json|xml|yaml|sql|toml|javascript)$/.test(listed)
  const hasSignature = /^text\/(?:calendar|vcard|vtt)$/.test(listed)
  return isText && !hasSignature ? [listed] : []
}

/** `detected` is the type of the file's signature, if it seems to have one. */
export async function isTextOfType(file: File, type: string, detected = ''): Promise<boolean> {
  if (file.type.split(';')[0]?.trim() !== type && !namesByType[type]?.test(file.name)) return false
  // Only formats that are themselves written as text count here. Any other signature in text is
  // chance: a CSV whose first column is BMI starts as a bitmap does.
  if (/^text\/|[/-](?:pdf|rtf|postscript|eps)$/.test(detected)) return false
  const start = decode(new Uint8Array(await file.slice(0, bytesRead).arrayBuffer()))
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what tells binary from text
  if (/[\0-\x08\x0e-\x19\x1c-\x1f]/.test(start)) return false
  const isMarkup = /^\s*<(?:[!?]|(?:html|head|body|script|svg|table)\b)/i.test(start)
  return !isMarkup || /(?:xml|html|markdown)$/.test(type)
}

/** UTF-8 also serves for the older encodings, which have the same control characters. */
function decode(bytes: Uint8Array): string {
  const [first, second] = bytes
  if (first === 0xff && second === 0xfe) return new TextDecoder('utf-16le').decode(bytes)
  if (first === 0xfe && second === 0xff) return new TextDecoder('utf-16be').decode(bytes)
  return new TextDecoder().decode(bytes)
}
