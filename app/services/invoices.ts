import { ConflictError, type ServiceScope } from 'dunder'
import { Db } from '../database/db.ts'
import { type Invoice, pageSize } from '../records.ts'

interface Search {
  page: number
  status?: Invoice['status'] | undefined
}

/** The columns of `invoice_states` that make an `Invoice`. */
export const invoiceColumns = [
  'number',
  'company',
  'description',
  'amount',
  'currency',
  'due',
  'status',
] as const

export class Invoices {
  readonly #db: Db

  constructor({ inject }: ServiceScope) {
    this.#db = inject(Db)
  }

  /** A page of a company's invoices, the newest first. */
  list(company: string, { page, status }: Search): Promise<Invoice[]> {
    const all = this.#of(company)
    return (status ? all.where('status', '=', status) : all)
      .orderBy('id', 'desc')
      .limit(pageSize)
      .offset((page - 1) * pageSize)
      .execute()
  }

  find(company: string, number: string): Promise<Invoice | undefined> {
    return this.#of(company).where('number', '=', number).executeTakeFirst()
  }

  async currencies(): Promise<string[]> {
    const rows = await this.#db.selectFrom('currencies').select('code').orderBy('code').execute()
    return rows.map(({ code }) => code)
  }

  async add(invoice: Omit<Invoice, 'status'>): Promise<Invoice> {
    const { number, company, description, amount, currency, due } = invoice
    const added = await this.#db
      .insertInto('invoices')
      .values({ number, company, description, amount, currency, due })
      .onConflict((conflict) => conflict.doNothing())
      .returning('id')
      .executeTakeFirst()
    if (!added) throw new ConflictError('That number is taken', { code: 'invoice_exists' })
    return this.#of(company).where('id', '=', added.id).executeTakeFirstOrThrow()
  }

  #of(company: string) {
    return this.#db
      .selectFrom('invoice_states')
      .select(invoiceColumns)
      .where('company', '=', company)
  }
}
