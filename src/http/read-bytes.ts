import { malformed } from './form.ts'
import { checkLimit, type Limits } from './limits.ts'

export type Bytes = Uint8Array<ArrayBuffer>

/** Reads a body whole, and refuses one that is too large as soon as it passes the limit. */
export function readBytes(request: Request, limits: Limits): Promise<Bytes> {
  if (request.bodyUsed) throw new TypeError('The body was read via request.raw')
  const { headers } = request
  const declared = !headers.has('transfer-encoding') && headers.get('content-length')
  checkLimit(limits, 'bodySize', Number(declared))
  // The server holds a client to the length it declared, so the runtime's own reader is safe.
  // Not `bytes()`: for a body of several chunks, Bun 1.3 gives an ArrayBuffer.
  if (declared) return request.arrayBuffer().then((buffer) => new Uint8Array(buffer), cutShort)
  return readStream(request, limits)
}

async function readStream(request: Request, limits: Limits): Promise<Bytes> {
  // One buffer, as a list of chunks would cost a hundred times the body if each held one byte.
  let buffer = new Uint8Array()
  let size = 0
  const reader = request.body?.getReader()
  while (reader) {
    const { value: chunk } = await reader.read().catch(cutShort)
    if (!chunk) break
    size += chunk.length
    // The rest is not cancelled: some servers would drop the connection before the refusal is sent.
    checkLimit(limits, 'bodySize', size)
    if (size > buffer.length) buffer = new Uint8Array(buffer.buffer.transfer(size * 2))
    buffer.set(chunk, size - chunk.length)
  }
  buffer = buffer.slice(0, size)
  // Hono's `bodyLimit` measures a body of undeclared length by reading this stream.
  Object.defineProperty(request, 'body', { get: () => new Response(buffer).body })
  return buffer
}

function cutShort(): never {
  throw malformed('The body ended early')
}
