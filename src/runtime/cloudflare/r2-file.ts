import { type ByteRange, FileChangedError, type FileOpener } from '../../download/index.ts'
import { directBody } from '../../download/types.ts'

/** The part of an `R2Bucket` that `r2File` uses. */
interface Bucket {
  head(key: string): Promise<StoredObject | null>
  get(
    key: string,
    options: { onlyIf: { etagMatches: string }; range?: ByteRange },
  ): Promise<(StoredObject & { body?: unknown }) | null>
  delete(key: string): Promise<unknown>
}

interface StoredObject {
  size: number
  etag: string
  httpEtag: string
  uploaded: Date
  httpMetadata?: { contentType?: string; contentEncoding?: string }
}

/** R2 throws for a longer key, which a client can put in a URL. */
const maxKeyBytes = 1024

/**
 * An R2 object as a source for `download`. A key that is not in the bucket is a 404.
 *
 * @example
 * return download(request, r2File(env.FILES, `invoices/${id}.pdf`))
 */
export function r2File(bucket: Bucket, key: string): FileOpener {
  if (typeof bucket?.head !== 'function') {
    throw new TypeError('r2File takes an R2 binding. Check r2_buckets in the wrangler settings.')
  }
  return async () => {
    if (!key || new TextEncoder().encode(key).length > maxKeyBytes) return undefined
    const object = await bucket.head(key)
    if (!object) return undefined

    const read = async (range?: ByteRange): Promise<ReadableStream<Uint8Array>> => {
      const onlyIf = { etagMatches: object.etag }
      const isPart = range && range.length < object.size
      const found = await bucket.get(key, isPart ? { onlyIf, range } : { onlyIf })
      // A failed condition gives an object without a body.
      if (!found?.body) throw new FileChangedError()
      return found.body as ReadableStream<Uint8Array>
    }
    return {
      name: key,
      size: object.size,
      etag: object.httpEtag,
      lastModified: object.uploaded,
      type: object.httpMetadata?.contentType,
      encoding: object.httpMetadata?.contentEncoding,
      read,
      // R2's own stream knows its length, and costs no CPU time to send.
      [directBody]: read,
      async delete() {
        // R2 has no conditional delete. Looking first spares a version put during the download.
        if ((await bucket.head(key))?.etag === object.etag) await bucket.delete(key)
      },
    }
  }
}
