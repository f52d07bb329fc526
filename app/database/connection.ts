import { type ServiceScope, token } from 'dunder'
import { d1Database } from 'dunder/cloudflare'
import { sqliteDatabase } from 'dunder/fs'
import type { Database } from 'dunder/validation'
import type { CompiledQuery } from 'kysely'
import { dataFolder } from '../env.ts'

/** What a statement gave, in D1's words. */
interface Result {
  results: unknown[]
  meta: { changes: number; last_row_id: number }
}

/** What D1 and SQLite can both do. It is also what the `unique` and `exists` rules ask. */
export interface Connection extends Database {
  run(query: CompiledQuery): Promise<Result>
  /** Runs the queries in order. If one fails, none has any effect. */
  batch(queries: CompiledQuery[]): Promise<unknown>
}

export const Connection = token<Connection>('Connection')

/** The part of a D1 binding that is used. */
export interface D1 {
  prepare(sql: string): { bind(...values: unknown[]): D1Statement }
  batch(statements: D1Statement[]): Promise<unknown>
}

interface D1Statement {
  first(): Promise<unknown>
  all(): Promise<Result>
}

/** D1 on Workers, and a SQLite file on Deno and Bun. */
export function connect({ env }: ServiceScope): Connection {
  return env.DB ? connectToD1(env.DB) : connectToFile(`${dataFolder(env)}/invoicing.sqlite`)
}

function connectToD1(d1: D1): Connection {
  const prepare = ({ sql, parameters }: CompiledQuery) => d1.prepare(sql).bind(...parameters)
  return {
    ...d1Database(d1),
    run: (query) => prepare(query).all(),
    batch: (queries) => d1.batch(queries.map(prepare)),
  }
}

function connectToFile(path: string): Connection {
  // An import would keep the app from being bundled for Workers.
  const { DatabaseSync } = process.getBuiltinModule('node:sqlite')
  const sqlite = new DatabaseSync(path)
  sqlite.exec('PRAGMA busy_timeout = 5000')
  const meta = sqlite.prepare('SELECT changes() AS changes, last_insert_rowid() AS last_row_id')
  const rowsOf = ({ sql, parameters }: CompiledQuery) =>
    sqlite.prepare(sql).all(...(parameters as (string | number | null)[]))

  return {
    ...sqliteDatabase(sqlite),
    run: async (query) => ({ results: rowsOf(query), meta: meta.get() as Result['meta'] }),
    // All requests share this connection. Nothing here awaits, so none can get into the transaction.
    async batch(queries) {
      sqlite.exec('BEGIN IMMEDIATE')
      try {
        for (const query of queries) rowsOf(query)
        sqlite.exec('COMMIT')
      } catch (error) {
        sqlite.exec('ROLLBACK')
        throw error
      }
    },
  }
}
