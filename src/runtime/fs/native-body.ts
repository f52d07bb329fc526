import type { ByteRange, DownloadFile } from '../../download/index.ts'
import { closeQuietly, type DenoHandle, versionOf } from './open-file.ts'
import { pinnedRange } from './pinned-file.ts'

interface Runtimes {
  Bun?: { file(path: string): Blob }
  Deno?: { open(path: string): Promise<DenoHandle & { readable: ReadableStream<Uint8Array> }> }
}

/** A body that the runtime sends without copying it through JavaScript, where that is safe. */
export async function nativeBody(
  { path, descriptor }: { path: string; descriptor: number },
  { size, etag }: DownloadFile,
  range: ByteRange | undefined,
  isPartial: boolean,
): Promise<BodyInit | undefined> {
  const { Bun, Deno } = globalThis as Runtimes
  if (Bun) {
    if (!range) return Bun.file(path)
    // Bun would apply to a 200 the very Range that was found not to count.
    return isPartial ? pinnedRange((link) => Bun.file(link), descriptor, range) : undefined
  }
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
