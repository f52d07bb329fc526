/** A file from a multipart form: a standard `File`, with a name that is safe to show. */
export class UploadedFile extends File {
  /** The name's last extension in lower case, without the dot; empty if it has none. */
  readonly extension: string
  /** The MIME type the client claimed. Base decisions on `detectType` instead. */
  readonly clientType: string

  constructor(file: File) {
    const base = (file.name ?? '').split(/[\\/]/).pop() ?? ''
    const name = base.replace(/\p{Cc}/gu, '').replace(/^\.{0,2}$/, 'unnamed')
    super([file], name, { type: file.type })
    this.extension = /.\.([^.]+)$/.exec(name)?.[1]?.toLowerCase() ?? ''
    this.clientType = file.type
  }
}
