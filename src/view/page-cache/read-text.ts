import type { Bytes } from '../../http/read-bytes.ts'

/**
 * Reads a body that is UTF-8 and within the limit. For any other it gives a response in place of the
 * one that it has begun to read.
 */
export async function readText(
  response: Response,
  maxPageSize: number,
): Promise<{ text: string; bytes: Bytes } | Response> {
  if (!response.body) return response
  const reader = response.body.getReader()
  const chunks: Bytes[] = []
  let size = 0
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    chunks.push(next.value)
    size += next.value.length
    if (size > maxPageSize) return new Response(resume(chunks, reader), response)
  }
  const bytes = new Uint8Array(await new Blob(chunks).arrayBuffer())
  try {
    return { text: new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes), bytes }
  } catch {
    return new Response(bytes, response)
  }
}

function resume(read: Bytes[], rest: ReadableStreamDefaultReader<Bytes>): ReadableStream<Bytes> {
  return new ReadableStream({
    start(controller) {
      for (const chunk of read) controller.enqueue(chunk)
    },
    async pull(controller) {
      const { value } = await rest.read()
      if (value) controller.enqueue(value)
      else controller.close()
    },
    cancel: (reason) => rest.cancel(reason),
  })
}
