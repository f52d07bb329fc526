import type { ServiceScope } from 'dunder'
import type { Invoice } from '../../records.ts'
import { Sql } from '../../services/sql.ts'

/** What one company owes in one currency. */
export interface Debt extends Pick<Invoice, 'company' | 'amount' | 'currency'> {
  name: string
  overdue: number
}

export class Debts {
  readonly #sql: Sql

  constructor({ inject }: ServiceScope) {
    this.#sql = inject(Sql)
  }

  /** The hundred largest. */
  largest(): Promise<Debt[]> {
    return this.#sql.rows`
      SELECT company, name, currency, sum(amount) AS amount,
        sum(iif(status = 'overdue', amount, 0)) AS overdue
      FROM invoice_states JOIN companies ON slug = company
      WHERE status != 'paid' GROUP BY company, currency ORDER BY sum(amount) DESC LIMIT 100`
  }

  /** The invoices that are at least so many days late, the oldest first. */
  overdue(days: number): Promise<Omit<Invoice, 'description' | 'status'>[]> {
    return this.#sql.rows`
      SELECT number, company, amount, currency, due FROM invoice_states
      WHERE status = 'overdue' AND julianday(date('now')) - julianday(due) >= ${days} ORDER BY due`
  }
}
