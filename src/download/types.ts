import type { Awaitable } from '../primitives/awaitable.ts'
import type { Offload } from './offload.ts'

export const directBody: unique symbol = Symbol()

/** A run of bytes in a file. */
export interface ByteRange {
  readonly offset: number
  readonly length: number
}

/**
 * One version of a file that can be read from any offset. Implement it to serve your own storage.
 *
 * @example
 * const file: DownloadFile = {
 *   size: row.size,
 *   etag: row.hash,
 *   read: ({ offset, length }) => blobs.read(row.hash, offset, length),
 * }
 */
export interface DownloadFile {
  readonly size: number
  /** Changes whenever the bytes do. Quotes are added if it has none. */
  readonly etag?: string | undefined
  readonly lastModified?: Date | undefined
  /** The default file name. Folders before it are dropped. */
  readonly name?: string | undefined
  readonly type?: string | undefined
  /** The `Content-Encoding` of the stored bytes, such as `gzip`. */
  readonly encoding?: string | undefined
  /** The absolute path, for a web server in front to send it from. */
  readonly path?: string | undefined
  /** Gives exactly these bytes, or throws a `FileChangedError` if this version is gone. */
  read(range: ByteRange): Awaitable<ReadableStream<Uint8Array> | Uint8Array>
  /** Called once, however the download ends. */
  close?(): unknown
  /** Called after `close`, for `deleteAfterSend`. */
  delete?(): unknown
  /**
   * For Dunder's own sources: a body that the runtime sends by itself and that outlives `close`,
   * if there is one. It gets no range when the request named none. `isPartial` tells a 206 from
   * the 200 for a `Range` that did not count.
   */
  [directBody]?(range?: ByteRange, isPartial?: boolean): Awaitable<BodyInit | undefined>
}

/** Looks a file up when `download` needs it. No file is a 404. */
export type FileOpener = () => Awaitable<DownloadFile | null | undefined>

/** What `download` can send. A string is the content itself, never a path. */
export type DownloadSource =
  | string
  | ArrayBuffer
  | ArrayBufferView
  | Blob
  | ReadableStream<Uint8Array | string>
  | DownloadFile
  | FileOpener

/** A `DownloadFile`, or a stream dressed as one, which can only be read once and whole. */
export interface Content extends Omit<DownloadFile, 'size'> {
  readonly size: number | undefined
  readonly sequential?: boolean
}

export interface DownloadOptions {
  /** The name to save as. Defaults to the source's own, or `download`. */
  filename?: string
  /** The media type. Defaults to the source's own, or the one of the name's extension. */
  type?: string
  /** Has the browser show the file instead of saving it. */
  inline?: boolean
  /** Further headers. They win over those Dunder would set. */
  headers?: HeadersInit
  /** Replaces the source's entity tag. Quotes are added if it has none. */
  etag?: string
  /** Replaces the source's time of change. */
  lastModified?: Date
  /** The length in bytes of a `ReadableStream`, if it is known. */
  size?: number
  /** The most bytes sent at once. With `delay`, it defaults to 65,536. */
  chunkSize?: number
  /** Milliseconds to wait after each `chunkSize` bytes. */
  delay?: number
  /** Deletes the source once one response has carried all of it. */
  deleteAfterSend?: boolean
  /** Leaves local files to the web server in front: `xSendfile()` or `xAccelRedirect(…)`. */
  offload?: Offload
  /** Called once when the response has ended, for whatever reason. Refusals do not call it. */
  onFinish?: (transfer: Transfer) => unknown
  /** On Workers, keeps the isolate alive for `onFinish` and `deleteAfterSend`. */
  waitUntil?: (work: Promise<unknown>) => void
}

/** What a response carries. */
export interface Served {
  readonly status: number
  /** Where in the file the first byte of the body is from. */
  readonly offset: number
  /** How many of the file's bytes the body holds, unless it is a stream of unknown size. */
  readonly length: number | undefined
  /** The ranges of a 206, in the order they are sent. Otherwise empty. */
  readonly ranges: readonly ByteRange[]
  /** The size of the whole file, if it is known. */
  readonly size: number | undefined
  /** The name that the client is given. A refusal has none. */
  readonly filename: string | undefined
  /** Whether the body is left to the web server in front. */
  readonly offloaded: boolean
}

/** How a response ended. */
export interface Transfer extends Served {
  /** The bytes of body that the runtime took, multipart framing included. */
  readonly sent: number
  /** Whether a body was due and the runtime took all of it. */
  readonly complete: boolean
  /** Why the source broke off, if it did. A client that hangs up is no error. */
  readonly error?: unknown
}

/** A `Response` that says what it carries. */
export interface DownloadResponse extends Response {
  readonly served: Served
}
