import { type ByteRange, type DownloadFile, FileChangedError } from '../../download/index.ts'
import { directBody } from '../../download/types.ts'

/** The part of a `FileHandle` from `node:fs/promises` that is used. */
interface NodeHandle {
  stat(): Promise<FileStats>
  read(
    buffer: Uint8Array,
    offset: number,
    length: number,
    position: number,
  ): Promise<{ bytesRead: number }>
  close(): unknown
}

/** The part of a `Deno.FsFile` that is used. */
export interface DenoHandle {
  stat(): Promise<FileStats>
  seek(offset: number, whence: 0): Promise<number>
  seekSync: unknown
  read(buffer: Uint8Array): Promise<number | null>
  close(): unknown
}

export type Handle = NodeHandle | DenoHandle

export interface FileStats {
  size: number
  mtime: Date | null
  mtimeMs?: number
  ino: number | null
}

const chunkSize = 256 * 1024

/** Up to this size a range is read in one piece, which Bun sends with its length. */
const wholeReadLimit = 1024 * 1024

/** Closes the files of responses that were dropped unread, as when middleware throws afterwards. */
let dropped: FinalizationRegistry<Handle> | undefined

/** Tells versions of a file apart. The inode catches a replacement that kept size and time. */
export function versionOf({ ino, size, mtime }: FileStats): string {
  return [ino ?? 0, size, mtime?.getTime() ?? 0].map((part) => part.toString(36)).join('-')
}

/** The version of a file that a handle has open. Renaming another over it changes nothing here. */
export class OpenFile implements DownloadFile {
  readonly size: number
  readonly etag: string
  readonly lastModified: Date | undefined
  readonly #handle: Handle
  readonly #stats: FileStats

  constructor(handle: Handle, stats: FileStats) {
    this.size = stats.size
    this.etag = versionOf(stats)
    this.lastModified = stats.mtime ?? undefined
    this.#handle = handle
    this.#stats = stats
    dropped ??= new FinalizationRegistry(closeQuietly)
    dropped.register(this, handle, this)
  }

  read({ offset, length }: ByteRange): ReadableStream<Uint8Array> {
    const end = offset + length
    return new ReadableStream(
      {
        pull: async (controller) => {
          const chunk = await this.#bytes({ offset, length: Math.min(chunkSize, end - offset) })
          offset += chunk.length
          controller.enqueue(chunk)
          if (offset === end) controller.close()
        },
      },
      { highWaterMark: 0 },
    )
  }

  async [directBody](
    range: ByteRange = { offset: 0, length: this.size },
  ): Promise<BodyInit | undefined> {
    return range.length <= wholeReadLimit ? this.#bytes(range) : undefined
  }

  async close(): Promise<void> {
    dropped?.unregister(this)
    await this.#handle.close()
  }

  async #bytes({ offset, length }: ByteRange): Promise<Uint8Array<ArrayBuffer>> {
    const bytes = new Uint8Array(length)
    for (let filled = 0; filled < length; ) {
      const count = await readAt(this.#handle, bytes.subarray(filled), offset + filled)
      if (!count) throw new FileChangedError()
      filled += count
    }
    // Looking after the read means that no byte written since the file was opened gets out.
    const now = await this.#handle.stat()
    if (versionOf(now) !== this.etag || now.mtimeMs !== this.#stats.mtimeMs) {
      throw new FileChangedError()
    }
    return bytes
  }
}

async function readAt(handle: Handle, buffer: Uint8Array, position: number): Promise<number> {
  if (!('seekSync' in handle)) {
    return (await handle.read(buffer, 0, buffer.length, position)).bytesRead
  }
  await handle.seek(position, 0)
  return (await handle.read(buffer)) ?? 0
}

/** For when nobody is left to tell, or another error is already on its way. */
export async function closeQuietly(handle: Pick<Handle, 'close'>): Promise<void> {
  try {
    await handle.close()
  } catch {
    // Its owner has closed it.
  }
}
