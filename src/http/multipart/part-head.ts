import { malformed } from '../form.ts'
import { charsetOf, decodeText } from '../text.ts'
import {
  decodeExtended,
  decodeWords,
  parametersOf,
  withoutBrowserEscapes,
} from './header-parameters.ts'

/** What a part's headers say. */
export interface PartHead {
  name: string
  /** As the client meant it, path and all. A text field has none. */
  filename: string | undefined
  clientType: string
  charset: string | undefined
}

/** Reads a part's headers, which follow the line break that ends its boundary. */
export function readHead(bytes: Uint8Array, formCharset: string | undefined): PartHead {
  const lines = decodeText(bytes, formCharset).replace(/\r?\n[ \t]/g, ' ')
  const clientType = /\ncontent-type *:([^\n]*)/i.exec(lines)?.[1]?.trim() ?? ''
  const disposition = parametersOf(/\ncontent-disposition *:([^\n]*)/i.exec(lines)?.[1]?.trim())
  const name = spelled(disposition, 'name')
  if (!name) throw malformed('A form part has no name')
  // Mail libraries name a file in its type.
  const filename = spelled(disposition, 'filename') ?? spelled(parametersOf(clientType), 'name')
  return { name, filename, clientType, charset: charsetOf(clientType) ?? formCharset }
}

/** The plain parameter counts (RFC 7578, 4.2), unless it is absent or is itself encoded. */
function spelled(parameters: Map<string, string>, key: string): string | undefined {
  const plain = parameters.get(key)
  const extended = parameters.get(`${key}*`)
  if (plain?.startsWith('=?')) return decodeExtended(extended) ?? decodeWords(plain) ?? plain
  if (plain || extended === undefined) return plain && withoutBrowserEscapes(plain)
  const decoded = decodeExtended(extended) ?? plain
  if (decoded === undefined)
    throw malformed(`A form part has no ${key}, and its ${key}* is invalid`)
  return decoded
}

export function textOfPart({ name, charset }: PartHead, content: Uint8Array): string {
  return decodeText(content, charset, `, or add the missing filename if ${name} is a file`)
}
