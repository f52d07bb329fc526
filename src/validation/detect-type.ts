import { fileTypeFromBlob } from 'file-type'

/** What a file's content says it is. */
export interface DetectedType {
  mime: string
  /** The usual extension for the type, without the dot. */
  extension: string
}

/**
 * Tells a file's type from its bytes, whatever its name or the client claims. Gives `undefined`
 * for content with no signature, as most text is.
 *
 * @example
 * const type = await detectType(upload) // { mime: 'image/png', extension: 'png' }
 */
export async function detectType(file: Blob): Promise<DetectedType | undefined> {
  if (!(file instanceof Blob)) throw new TypeError('detectType takes a File or a Blob')
  // The reader throws on some damaged archives. They are of no known type, not a server error.
  const found = await fileTypeFromBlob(file).catch(() => undefined)
  return found && { mime: found.mime, extension: found.ext }
}
