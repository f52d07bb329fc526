import type { ServiceScope } from 'dunder'
import { sql } from 'kysely'
import { Db } from '../../database/db.ts'
import type { Invoice } from '../../records.ts'

/** What one company owes in one currency. */
export interface Debt extends Pick<Invoice, 'company' | 'amount' | 'currency'> {
  name: string
  overdue: number
}

export class Debts {
  readonly #db: Db

  constructor({ inject }: ServiceScope) {
    this.#db = inject(Db)
  }

  /** The hundred largest. Everyone is served the same cached page, so it has no private company. */
  largest(): Promise<Debt[]> {
    return this.#db
      .selectFrom('invoice_states')
      .innerJoin('companies', 'slug', 'company')
      .select(({ fn }) => [
        'company',
        'name',
        'currency',
        fn.sum<number>('amount').as('amount'),
        sql<number>`sum(iif(status = 'overdue', amount, 0))`.as('overdue'),
      ])
      .where('private', '=', 0)
      .where('status', '!=', 'paid')
      .groupBy(['company', 'currency'])
      .orderBy(({ fn }) => fn.sum('amount'), 'desc')
      .limit(100)
      .execute()
  }

  /** The invoices that are at least so many days late, the oldest first. Private ones are among them. */
  overdue(days: number): Promise<Omit<Invoice, 'description' | 'status'>[]> {
    return this.#db
      .selectFrom('invoice_states')
      .select(['number', 'company', 'amount', 'currency', 'due'])
      .where('status', '=', 'overdue')
      .where(sql<number>`julianday(date('now')) - julianday(due)`, '>=', days)
      .orderBy('due')
      .execute()
  }
}
