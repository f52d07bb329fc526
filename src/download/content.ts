import { hexDigest } from '../primitives/digest.ts'
import { fileNotFound } from './errors.ts'
import { checkBytes } from './options.ts'
import {
  type ByteRange,
  type Content,
  type DownloadOptions,
  type DownloadSource,
  directBody,
} from './types.ts'

/** Brings every kind of source into one shape. Nothing is read from a file, blob or stream. */
export async function openContent(
  source: DownloadSource,
  options: DownloadOptions,
): Promise<Content> {
  if (typeof source === 'string') return ofBytes(new TextEncoder().encode(source), options)
  if (source instanceof ArrayBuffer) return ofBytes(new Uint8Array(source), options)
  if (ArrayBuffer.isView(source)) {
    const { buffer, byteOffset, byteLength } = source
    return ofBytes(new Uint8Array(buffer as ArrayBuffer, byteOffset, byteLength), options)
  }
  if (source instanceof Blob) return ofBlob(source)
  if (source instanceof ReadableStream) return ofStream(source, options)

  const file = typeof source === 'function' ? await source() : source
  if (file === undefined || file === null) throw fileNotFound()
  if (typeof file.read !== 'function' || file.size === undefined) {
    throw new TypeError(
      'download takes a string, bytes, a Blob, a ReadableStream, r2File(…), localFile(…), ' +
        'fileHandle(…) or an object with size and read(). Await a promise first.',
    )
  }
  return file
}

/** Throws if the options ask of an open source what it cannot do. */
export function checkContent(content: Content, { deleteAfterSend }: DownloadOptions): void {
  if (content.size !== undefined) checkBytes("the source's size", content.size, 0)
  if (deleteAfterSend && !content.delete) {
    throw new TypeError(
      'download: deleteAfterSend needs localFile(…), r2File(…) or a source with delete()',
    )
  }
}

async function ofBytes(bytes: Uint8Array<ArrayBuffer>, options: DownloadOptions): Promise<Content> {
  const read = ({ offset, length }: ByteRange): Uint8Array<ArrayBuffer> =>
    bytes.subarray(offset, offset + length)
  return {
    size: bytes.length,
    // Generated content has no date, and without a validator no browser resumes it.
    etag: options.etag ?? (await hexDigest(bytes, 16)),
    read,
    [directBody]: (range) => (range ? read(range) : bytes),
  }
}

function ofBlob(blob: Blob & Partial<Pick<File, 'name' | 'lastModified'>>): Content {
  const slice = ({ offset, length }: ByteRange): Blob => blob.slice(offset, offset + length)
  return {
    size: blob.size,
    name: blob.name,
    type: blob.type,
    lastModified: blob.name && blob.lastModified ? new Date(blob.lastModified) : undefined,
    read: (range) => slice(range).stream(),
    [directBody]: (range) => (range ? slice(range) : blob),
  }
}

function ofStream(stream: ReadableStream, { size }: DownloadOptions): Content {
  if (stream.locked) throw new TypeError('download: something else is reading the stream')
  return {
    size,
    sequential: true,
    read: () => stream,
    // Once it has a reader, cancelling falls to that reader.
    close: () => stream.locked || stream.cancel(),
  }
}
