/** A client's name for a file, without its path or anything that could mislead a reader. */
export function safeFilename(sent: string): string {
  // Direction marks go too: they can make `gpj.exe` read as `exe.jpg`.
  return sent.replace(/^.*[\\/]|[\p{Cc}\p{Bidi_C}]/gsu, '').replace(/^\.*$/, 'unnamed')
}

/** A file from a multipart form: a standard `File`, with a name that is safe to show. */
export class UploadedFile extends File {
  /** The name's last extension in lower case, without the dot; empty if it has none. */
  declare readonly extension: string
  /** The MIME type the client claimed. Base decisions on `detectType` instead. */
  declare readonly clientType: string

  /** @internal */
  constructor(content: BlobPart[], sentName: string, type = '') {
    const name = safeFilename(sentName)
    super(content, name, { type })
    this.extension = /.\.([^.]+)$/.exec(name)?.[1]?.toLowerCase() ?? ''
    this.clientType = type
  }
}
