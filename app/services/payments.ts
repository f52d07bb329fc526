import { ConflictError, type ServiceScope } from 'dunder'
import { sql } from 'kysely'
import { Db } from '../database/db.ts'
import { type Invoice, pageSize } from '../records.ts'
import { visibleTo } from './companies.ts'
import { invoiceColumns } from './invoices.ts'

interface Payment extends Pick<Invoice, 'number' | 'amount' | 'currency'> {
  id: string
}

/** A company's payments are numbered in the order of their arrival, so a reader can ask what it missed. */
export class Payments {
  readonly #db: Db

  constructor({ inject }: ServiceScope) {
    this.#db = inject(Db)
  }

  /** Marks an invoice paid. Telling it of the same payment again changes nothing. */
  async settle({ id, number, amount, currency }: Payment): Promise<void> {
    const settled = await this.#db
      .updateTable('invoices')
      .set(({ selectFrom }) => {
        const next = selectFrom('invoices as others')
          .select(sql<number>`coalesce(max(others.payment_order), 0) + 1`.as('next'))
          .whereRef('others.company', '=', 'invoices.company')
        const order = sql<number>`iif(payment IS NULL, ${next}, payment_order)`
        return { payment: id, payment_order: order }
      })
      .where('number', '=', number)
      .where('amount', '=', amount)
      .where('currency', '=', currency)
      .where((eb) => eb('payment', 'is', null).or('payment', '=', id))
      .returning('id')
      .executeTakeFirst()
    if (settled) return
    throw new ConflictError('No unpaid invoice has that number, amount and currency', {
      code: 'payment_unmatched',
    })
  }

  /** The number of a company's latest payment, or 0. */
  async latest(company: string): Promise<number> {
    const { latest } = await this.#db
      .selectFrom('invoices')
      .select(({ fn }) => fn.max('payment_order').as('latest'))
      .where('company', '=', company)
      .executeTakeFirstOrThrow()
    return latest ?? 0
  }

  /** The payments that follow one, the oldest first. A user who has lost the company gets none. */
  async after(company: string, order: number, user: string | undefined) {
    const rows = await this.#db
      .selectFrom('invoice_states')
      .innerJoin('companies', 'slug', 'company')
      .select([...invoiceColumns, 'payment_order'])
      .where('company', '=', company)
      .where('payment_order', '>', order)
      .where(visibleTo(user))
      .orderBy('payment_order')
      .limit(pageSize)
      .$narrowType<{ payment_order: number }>()
      .execute()
    return rows.map(({ payment_order, ...invoice }) => ({ order: payment_order, invoice }))
  }
}
