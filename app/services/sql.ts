import { type ServiceScope, token } from 'dunder'
import { d1Database } from 'dunder/cloudflare'
import { sqliteDatabase } from 'dunder/fs'
import type { Database } from 'dunder/validation'
import { dataFolder } from '../env.ts'

type Value = string | number | null

/** The database. It is also what the `unique` and `exists` rules ask. */
export interface Sql extends Database {
  /** Runs a statement and gives its rows. Each `${value}` is bound, never spliced into the text. */
  rows<Row>(text: TemplateStringsArray, ...values: Value[]): Promise<Row[]>
}

export const Sql = token<Sql>('Sql')

/** The rows in a page of any list. */
export const pageSize = 50

/** The part of a D1 binding that is used. */
export interface D1 {
  prepare(sql: string): {
    bind(...values: unknown[]): { first(): Promise<unknown>; all(): Promise<{ results: never[] }> }
  }
}

/** D1 on Workers, and a SQLite file on Deno and Bun. */
export function openSql({ env }: ServiceScope): Sql {
  const { DB } = env
  if (DB) {
    return {
      ...d1Database(DB),
      async rows(text, ...values) {
        const statement = DB.prepare(text.join('?')).bind(...values)
        return (await statement.all()).results
      },
    }
  }
  // An import would keep the app from being bundled for Workers.
  const { DatabaseSync } = process.getBuiltinModule('node:sqlite')
  const sqlite = new DatabaseSync(`${dataFolder(env)}/invoicing.sqlite`)
  sqlite.exec('PRAGMA busy_timeout = 5000')
  return {
    ...sqliteDatabase(sqlite),
    rows: async (text, ...values) => sqlite.prepare(text.join('?')).all(...values) as never[],
  }
}
