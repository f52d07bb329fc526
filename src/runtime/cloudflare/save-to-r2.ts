/** The part of an `R2Bucket` that `saveToR2` uses. */
interface Bucket<Options, Stored> {
  put(key: string, value: Uint8Array, options?: Options): Promise<Stored | null>
  createMultipartUpload(key: string, options?: Options): Promise<MultipartUpload<Stored>>
}

interface MultipartUpload<Stored> {
  uploadPart(number: number, value: Uint8Array): Promise<UploadedPart>
  complete(parts: UploadedPart[]): Promise<Stored>
  abort(): Promise<void>
}

interface UploadedPart {
  partNumber: number
  etag: string
}

/** What R2 keeps beside an object, however it is uploaded. */
export interface SaveToR2Options {
  httpMetadata?: {
    contentType?: string
    contentLanguage?: string
    contentDisposition?: string
    contentEncoding?: string
    cacheControl?: string
  }
  customMetadata?: Record<string, string>
  storageClass?: string
}

/** The least that R2 takes. Every piece but the last must have the same size. */
const pieceSize = 5 * 1024 * 1024

/**
 * Writes a stream of unknown length to R2, which `put` refuses to do. It holds 5 MiB at a time.
 * The object appears only if the stream ends well; until then the key keeps what it had.
 *
 * @example
 * const { size } = await saveToR2(env.FILES, crypto.randomUUID(), part.stream())
 */
export async function saveToR2<Stored extends { size: number }>(
  bucket: Bucket<SaveToR2Options, Stored>,
  key: string,
  content: ReadableStream<Uint8Array>,
  options: SaveToR2Options = {},
): Promise<Stored> {
  if (typeof bucket?.createMultipartUpload !== 'function') {
    throw new TypeError('saveToR2 takes an R2 binding. Check r2_buckets in the wrangler settings.')
  }
  let upload: MultipartUpload<Stored> | undefined
  const parts: UploadedPart[] = []
  // One buffer serves every piece, so that memory does not wait on the garbage collector.
  const piece = new Uint8Array(pieceSize)
  let size = 0
  const sendPiece = async (): Promise<void> => {
    upload ??= await bucket.createMultipartUpload(key, options)
    parts.push(await upload.uploadPart(parts.length + 1, piece.subarray(0, size)))
    size = 0
  }

  try {
    for await (const chunk of content) {
      for (let at = 0; at < chunk.length; ) {
        if (size === pieceSize) await sendPiece()
        const fitting = chunk.subarray(at, at + pieceSize - size)
        piece.set(fitting, size)
        size += fitting.length
        at += fitting.length
      }
    }
    // Only a condition makes `put` give null, and there is none.
    if (!upload) return (await bucket.put(key, piece.subarray(0, size), options)) as Stored
    await sendPiece()
    return await upload.complete(parts)
  } catch (error) {
    // If this fails too, R2 drops the pieces by the bucket's lifecycle rule. The first error matters more.
    await upload?.abort().catch(() => {})
    throw error
  }
}
