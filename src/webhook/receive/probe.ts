import { HttpError } from '../../http/errors.ts'
import type { HttpRequest } from '../../http/request.ts'
import { toText } from '../bytes.ts'
import { formType, startsAsJson } from '../formats.ts'
import { listOf } from '../schemes/places.ts'
import type { WebhookScheme } from '../schemes/types.ts'

/** In bytes. A probe needs no signature, so no more than this is parsed to find one. */
const longestProbe = 4096

/** Whether a request was refused only because it has no signature at all. */
export function isUnsigned(scheme: WebhookScheme, request: HttpRequest, refusal: unknown): boolean {
  const isMissing = refusal instanceof HttpError && refusal.code === 'webhook_signature_missing'
  return isMissing && !listOf(scheme.signature).some(({ header }) => request.header(header))
}

/** Whether a request is the provider's test that the endpoint is up. */
export async function isProbe(
  scheme: WebhookScheme,
  request: HttpRequest,
  kind: 'signed' | 'unsigned',
): Promise<boolean> {
  const isForm = request.header('Content-Type')?.toLowerCase().startsWith(formType)
  if (!scheme.isProbe || !isForm) return false
  const limit = kind === 'signed' ? Infinity : longestProbe
  if (Number(request.header('Content-Length')) > limit) return false
  const bytes = await request.bytes()
  if (bytes.length > limit) return false
  const text = toText(bytes)
  // Read as a form, JSON would yield fields from inside its strings.
  return !startsAsJson(text) && scheme.isProbe(new URLSearchParams(text))
}
