import { createServices } from 'dunder'
import { Connection, connect } from '../database/connection.ts'
import { Db } from '../database/db.ts'
import { Attachments } from './attachments.ts'
import { Companies } from './companies.ts'
import { Files, openFiles } from './files.ts'
import { Invoices } from './invoices.ts'
import { Members } from './members.ts'
import { Payments } from './payments.ts'

export const services = createServices()
  .bind(Connection, { factory: connect, lifetime: 'singleton' })
  .bind(Db)
  .bind(Files, { factory: openFiles })
  .bind(Companies)
  .bind(Members)
  .bind(Invoices)
  .bind(Payments)
  .bind(Attachments)
