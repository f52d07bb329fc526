import { ConflictError, type ServiceScope } from 'dunder'
import type { Invoice } from '../records.ts'
import { pageSize, Sql } from './sql.ts'

interface Search {
  page: number
  status?: Invoice['status'] | undefined
}

export interface Payment extends Pick<Invoice, 'number' | 'amount' | 'currency'> {
  id: string
}

export class Invoices {
  readonly #sql: Sql

  constructor({ inject }: ServiceScope) {
    this.#sql = inject(Sql)
  }

  /** A page of a company's invoices, the newest first. */
  list(company: string, { page, status }: Search): Promise<Invoice[]> {
    return this.#sql.rows`
      SELECT number, company, description, amount, currency, due, status FROM invoice_states
      WHERE company = ${company} AND status = coalesce(${status ?? null}, status)
      ORDER BY id DESC LIMIT ${pageSize} OFFSET ${(page - 1) * pageSize}`
  }

  async find(company: string, number: string): Promise<Invoice | undefined> {
    const [invoice] = await this.#sql.rows<Invoice>`
      SELECT number, company, description, amount, currency, due, status FROM invoice_states
      WHERE company = ${company} AND number = ${number}`
    return invoice
  }

  async currencies(): Promise<string[]> {
    const rows = await this.#sql.rows<{ code: string }>`SELECT code FROM currencies ORDER BY code`
    return rows.map(({ code }) => code)
  }

  async add(invoice: Omit<Invoice, 'status'>): Promise<Invoice> {
    const { number, company, description, amount, currency, due } = invoice
    const [added] = await this.#sql.rows`
      INSERT INTO invoices (number, company, description, amount, currency, due)
      VALUES (${number}, ${company}, ${description}, ${amount}, ${currency}, ${due})
      ON CONFLICT DO NOTHING RETURNING id`
    if (!added) throw new ConflictError('That number is taken', { code: 'invoice_exists' })
    return (await this.find(company, number)) as Invoice
  }

  /** Marks an invoice paid. Telling it of the same payment again changes nothing. */
  async settle({ id, number, amount, currency }: Payment): Promise<void> {
    const [settled] = await this.#sql.rows`
      UPDATE invoices SET payment = ${id}
      WHERE number = ${number} AND amount = ${amount} AND currency = ${currency}
        AND (payment IS NULL OR payment = ${id})
      RETURNING id`
    if (settled) return
    throw new ConflictError('No unpaid invoice has that number, amount and currency', {
      code: 'payment_unmatched',
    })
  }
}
