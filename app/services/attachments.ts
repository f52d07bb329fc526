import { ConflictError, NotFoundError, type ServiceScope } from 'dunder'
import type { DownloadSource } from 'dunder/download'
import type { Attachment, Invoice } from '../records.ts'
import { Files } from './files.ts'
import { Sql } from './sql.ts'

export class Attachments {
  readonly #sql: Sql
  readonly #files: Files

  constructor({ inject }: ServiceScope) {
    this.#sql = inject(Sql)
    this.#files = inject(Files)
  }

  list({ number }: Invoice): Promise<Attachment[]> {
    return this.#sql
      .rows`SELECT name, size FROM attachments WHERE invoice = ${number} ORDER BY name`
  }

  async open({ number }: Invoice, name: string): Promise<DownloadSource> {
    const [found] = await this.#sql.rows<{ key: string }>`
      SELECT key FROM attachments WHERE invoice = ${number} AND name = ${name}`
    if (!found) throw new NotFoundError('No such attachment', { code: 'attachment_not_found' })
    return this.#files.open(found.key)
  }

  async add({ number }: Invoice, file: File): Promise<Attachment> {
    // The client's name never becomes a path, and no row points to a file that is half written.
    const key = crypto.randomUUID()
    await this.#files.put(key, file)
    const [added] = await this.#sql.rows<Attachment>`
      INSERT INTO attachments (invoice, name, size, key)
      VALUES (${number}, ${file.name}, ${file.size}, ${key})
      ON CONFLICT DO NOTHING RETURNING name, size`
    if (added) return added
    await this.#files.delete(key)
    throw new ConflictError('The invoice has a file of that name', { code: 'attachment_exists' })
  }
}
