import { ConflictError, type ServiceScope } from 'dunder'
import type { Company } from '../records.ts'
import { pageSize, Sql } from './sql.ts'

export class Companies {
  readonly #sql: Sql

  constructor({ inject }: ServiceScope) {
    this.#sql = inject(Sql)
  }

  list(page: number): Promise<Company[]> {
    return this.#sql.rows`
      SELECT * FROM companies ORDER BY slug LIMIT ${pageSize} OFFSET ${(page - 1) * pageSize}`
  }

  async find(slug: string): Promise<Company | undefined> {
    return (await this.#sql.rows<Company>`SELECT * FROM companies WHERE slug = ${slug}`)[0]
  }

  async add({ slug, name, email }: Company): Promise<Company> {
    const [added] = await this.#sql.rows<Company>`
      INSERT INTO companies (slug, name, email) VALUES (${slug}, ${name}, ${email})
      ON CONFLICT DO NOTHING RETURNING *`
    return added ?? taken()
  }

  async update({ slug, name, email }: Company): Promise<Company> {
    const [updated] = await this.#sql.rows<Company>`
      UPDATE OR IGNORE companies SET name = ${name}, email = ${email} WHERE slug = ${slug}
      RETURNING *`
    return updated ?? taken()
  }
}

// Two requests can both pass `unique` before either writes. The index has the last word.
function taken(): never {
  throw new ConflictError('Another company has that slug or address', { code: 'company_exists' })
}
