import type { DownloadOptions } from './types.ts'

export interface ChunkReader {
  read(): Promise<Uint8Array | undefined>
  cancel(reason?: unknown): void
}

/** Cuts chunks down to `chunkSize`, and waits `delay` each time that many bytes have gone by. */
export function throttle(source: ChunkReader, options: DownloadOptions): ChunkReader {
  const { delay, chunkSize = delay ? 65_536 : undefined } = options
  if (!chunkSize) return source
  let held: Uint8Array | undefined
  let allowance = chunkSize
  let timer: ReturnType<typeof setTimeout> | undefined
  return {
    async read() {
      if (!held?.length) held = await source.read()
      if (!held) return undefined
      // Counting bytes keeps the rate the same however small the source's own chunks are.
      if (allowance === 0) {
        allowance = chunkSize
        if (delay) await new Promise((resolve) => (timer = setTimeout(resolve, delay)))
      }
      const chunk = held.subarray(0, allowance)
      held = held.subarray(chunk.length)
      allowance -= chunk.length
      return chunk
    },
    cancel(reason) {
      clearTimeout(timer)
      source.cancel(reason)
    },
  }
}
