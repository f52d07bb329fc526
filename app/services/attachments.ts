import { ConflictError, type HttpRequest, NotFoundError, type ServiceScope } from 'dunder'
import type { DownloadSource } from 'dunder/download'
import { Db, isDuplicate } from '../database/db.ts'
import type { Attachment, Invoice } from '../records.ts'
import { readUpload } from '../upload.ts'
import { Files } from './files.ts'

export class Attachments {
  readonly #db: Db
  readonly #files: Files

  constructor({ inject }: ServiceScope) {
    this.#db = inject(Db)
    this.#files = inject(Files)
  }

  list(invoice: Invoice): Promise<Attachment[]> {
    return this.#of(invoice).select(['name', 'size']).orderBy('name').execute()
  }

  async open(invoice: Invoice, name: string): Promise<DownloadSource> {
    const found = await this.#of(invoice).select('key').where('name', '=', name).executeTakeFirst()
    if (!found) throw new NotFoundError('No such attachment', { code: 'attachment_not_found' })
    return this.#files.open(found.key)
  }

  /** Keeps the request's file. The row is written last, so none points to a file that is half there. */
  async add({ number }: Invoice, request: HttpRequest): Promise<Attachment> {
    // The client's name never becomes a path.
    const key = crypto.randomUUID()
    try {
      const { name, size } = await readUpload(request, (content) => this.#files.save(key, content))
      await this.#db
        .insertInto('attachments')
        .values({ invoice: number, name, size, key })
        .execute()
      return { name, size }
    } catch (error) {
      await this.#files.delete(key)
      if (!isDuplicate(error)) throw error
      throw new ConflictError('The invoice has a file of that name', { code: 'attachment_exists' })
    }
  }

  #of({ number }: Invoice) {
    return this.#db.selectFrom('attachments').where('invoice', '=', number)
  }
}
