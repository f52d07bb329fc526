import type { ByteRange, DownloadFile } from '../../download/index.ts'
import { closeQuietly, type DenoHandle, versionOf } from './open-file.ts'

interface Runtimes {
  Bun?: { file(path: string): Blob }
  Deno?: { open(path: string): Promise<DenoHandle & { readable: ReadableStream<Uint8Array> }> }
}

/** A body that the runtime sends without copying it through JavaScript, where that is safe. */
export async function nativeBody(
  path: string,
  { size, etag }: DownloadFile,
  range: ByteRange | undefined,
): Promise<BodyInit | undefined> {
  const { Bun, Deno } = globalThis as Runtimes
  // Bun opens the path only when it sends, and would cut a range from whichever file is there by
  // then. It also applies the request's Range to a 200. A whole file is safe from both.
  if (Bun) return range ? undefined : Bun.file(path)
  // Deno's stream cannot be made to stop before the end of the file.
  if (!Deno || (range && range.offset + range.length < size)) return undefined

  const handle = await Deno.open(path).catch(() => undefined)
  if (!handle) return undefined
  let body: BodyInit | undefined
  try {
    await handle.seek(range?.offset ?? 0, 0)
    if (versionOf(await handle.stat()) === etag) body = handle.readable
    return body
  } finally {
    if (!body) await closeQuietly(handle)
  }
}
