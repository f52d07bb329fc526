import { createServices } from 'dunder'
import { Attachments } from './attachments.ts'
import { Companies } from './companies.ts'
import { Files, openFiles } from './files.ts'
import { Invoices } from './invoices.ts'
import { openSql, Sql } from './sql.ts'

export const services = createServices()
  .bind(Sql, { factory: openSql, lifetime: 'singleton' })
  .bind(Files, { factory: openFiles })
  .bind(Companies)
  .bind(Invoices)
  .bind(Attachments)
