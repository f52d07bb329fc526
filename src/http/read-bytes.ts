import { ByteList, type Bytes } from './byte-list.ts'
import { malformed } from './form.ts'
import { isDeno } from './host.ts'
import { checkLimit, type Limits } from './limits.ts'

export type { Bytes }

/** Up to this size only speed matters, and the runtime's own reader is the fastest. */
const smallBody = 256 * 1024

const denoReadSize = 32 * 1024

/** Gives the next chunk, or nothing at the end. It rejects if the end is not the real one. */
export type ReadChunk = () => Promise<Bytes | undefined>

/** Refuses a body that is known to be too large before any of it is read. Gives its declared size. */
export function checkUnread(request: Request, limits: Limits): number | undefined {
  if (request.bodyUsed) throw new TypeError('The body was read via request.raw')
  const { headers } = request
  const declared = headers.get('content-length')
  if (!declared || headers.has('transfer-encoding')) return undefined
  checkLimit(limits, 'bodySize', Number(declared))
  return Number(declared)
}

/** Reads a body whole, and refuses one that is too large as soon as it passes the limit. */
export function readBytes(request: Request, limits: Limits): Promise<ByteList> {
  const declared = checkUnread(request, limits) ?? Infinity
  // The server holds a client to the length it declared, so the runtime's own reader is safe.
  // Not `bytes()`: for a body of several chunks, Bun 1.3 gives an ArrayBuffer.
  return declared <= smallBody || (declared < Infinity && isLeanerInOneBuffer(request))
    ? request.arrayBuffer().then(toByteList, cutShort)
    : readInChunks(request, limits)
}

/** A multipart form never needs its chunks joined, and Deno's reader takes four times a body's size. */
function isLeanerInOneBuffer({ headers }: Request): boolean {
  return !isDeno() && !/^multipart\//i.test(headers.get('content-type') ?? '')
}

export function toByteList(buffer: ArrayBuffer): ByteList {
  return new ByteList().add(new Uint8Array(buffer))
}

/** It does not use `chunksOf`, whose further promise for each chunk slows a small request. */
async function readInChunks(request: Request, limits: Limits): Promise<ByteList> {
  const bytes = new ByteList()
  const reader = readerOf(request)
  if (!reader) return bytes
  try {
    while (bytes.size <= limits.bodySize) {
      const { done, value } = await reader.read()
      if (done) break
      bytes.add(value)
    }
  } catch {
    cutShort()
  }
  checkLimit(limits, 'bodySize', bytes.size)
  ;(request as ReadRequest)[keptBytes] = bytes
  Object.defineProperty(request, 'body', bodyAgain)
  return bytes
}

const keptBytes: unique symbol = Symbol()

type ReadRequest = Request & { [keptBytes]: ByteList }

/**
 * Hono's `bodyLimit` measures a body of undeclared length by reading `request.body`. All requests
 * share one getter, since one of its own would give each request a slow shape of its own.
 */
const bodyAgain = {
  get(this: ReadRequest): Response['body'] {
    return new Response(this[keptBytes].join()).body
  },
}

/** Reads a body a chunk at a time, and keeps none. */
export function chunksOf(request: Request, limits: Limits): ReadChunk {
  const reader = readerOf(request)
  let size = 0
  return async () => {
    const result = await reader?.read().catch(cutShort)
    const chunk = result?.done ? undefined : result?.value
    size += chunk?.length ?? 0
    // The rest is not cancelled: some servers would drop the connection before the refusal is sent.
    checkLimit(limits, 'bodySize', size)
    return chunk
  }
}

/**
 * Deno's default reader takes 64 KiB for each read, however little arrives, and lets 40 MB or more of
 * them pile up before it collects any. Smaller buffers are fuller, and are collected sooner.
 */
function readerOf({
  body,
  headers,
}: Request): Pick<ReadableStreamDefaultReader<Bytes>, 'read'> | undefined {
  if (body && isDeno() && (headers.has('content-length') || headers.has('transfer-encoding'))) {
    try {
      const reader = body.getReader({ mode: 'byob' })
      return { read: () => reader.read(new Uint8Array(denoReadSize)) }
    } catch {
      // A body that was made in this process need not be a byte stream.
    }
  }
  return body?.getReader()
}

/** A stream that reads only when it is read. */
export function toStream(read: ReadChunk): ReadableStream<Bytes> {
  return new ReadableStream(
    {
      async pull(stream) {
        const chunk = await read()
        if (chunk) stream.enqueue(chunk)
        else stream.close()
      },
    },
    { highWaterMark: 0 },
  )
}

function cutShort(): never {
  throw malformed('The body ended early')
}
