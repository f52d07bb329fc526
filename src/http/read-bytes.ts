import { malformed } from './form.ts'
import { type Limits, limitExceeded } from './limits.ts'

export type Bytes = Uint8Array<ArrayBuffer>

/** Reads a body whole, and refuses one that is too large before holding more than the limit. */
export async function readBytes(request: Request, limits: Limits): Promise<Bytes> {
  if (request.bodyUsed) throw new TypeError('The body was read through request.raw')
  const { headers } = request
  const declared = headers.has('Transfer-Encoding') ? null : headers.get('Content-Length')
  if (Number(declared) > limits.bodySize) throw limitExceeded(limits, 'bodySize')
  // The server holds a client to the length it declared, so the runtime's own reader is safe.
  if (declared) return new Uint8Array(await request.arrayBuffer().catch(cutShort))

  const chunks: Bytes[] = []
  const reader = request.body?.getReader()
  for (let size = 0; reader; ) {
    const { value } = await reader.read().catch(cutShort)
    if (!value) break
    size += value.length
    if (size > limits.bodySize) {
      // Cancelling would make some servers drop the connection before the refusal is sent.
      reader.releaseLock()
      throw limitExceeded(limits, 'bodySize')
    }
    chunks.push(value)
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer())
}

function cutShort(): never {
  throw malformed('The body ended early')
}
