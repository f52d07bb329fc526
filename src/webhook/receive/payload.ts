import { ByteList } from '../../http/byte-list.ts'
import { type Fields, nestFields } from '../../http/form.ts'
import { parseForm } from '../../http/form-readers.ts'
import { parseJson } from '../../http/json.ts'
import type { Limits } from '../../http/limits.ts'
import type { Bytes } from '../../http/read-bytes.ts'
import { charsetOf, decodeText } from '../../http/text.ts'
import { readPairs } from '../../http/url-encoded.ts'
import { toText } from '../bytes.ts'
import { formType, jsonIn, startsAsJson } from '../formats.ts'
import type { WebhookScheme } from '../schemes/types.ts'

/** Parses JSON and forms. Anything else is given as its text, or as its bytes if it is not text. */
export function parsePayload(
  scheme: WebhookScheme,
  bytes: Bytes,
  contentType: string,
  limits: Limits,
): unknown {
  if (/^multipart\/form-data/i.test(contentType)) {
    return parseForm(new ByteList().add(bytes), contentType, limits).value
  }
  const charset = charsetOf(contentType)
  const text = decodeStrictly(bytes, charset)
  // The sender did sign these bytes, so a stray one costs a character and not the delivery.
  const source = text ?? toText(bytes)
  if (/^application\/(?:[^;]+\+)?json\s*(?:;|$)/i.test(contentType)) {
    return bytes.length ? parseJson(source, limits) : {}
  }
  const isForm = contentType.toLowerCase().startsWith(formType)
  // No scheme signs Content-Type. Read as a form, signed JSON would yield fields from inside its strings.
  if (isForm ? startsAsJson(source) : jsonIn(source)) return parseJson(source, limits)
  if (!isForm) return text ?? bytes

  const pairs = readPairs(
    bytes,
    charset,
    limits,
    (part, as) => decodeStrictly(part, as) ?? toText(part),
  )
  return openJsonField(scheme, nestFields(pairs, limits), limits)
}

function openJsonField({ jsonField }: WebhookScheme, fields: Fields, limits: Limits): unknown {
  const inner = jsonField && fields[jsonField]
  return typeof inner === 'string' && startsAsJson(inner) ? parseJson(inner, limits) : fields
}

function decodeStrictly(bytes: Uint8Array, charset: string | undefined): string | undefined {
  try {
    return decodeText(bytes, charset)
  } catch {
    return undefined
  }
}
