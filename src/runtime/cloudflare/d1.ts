import { type Database, sqlDatabase } from '../../validation/database.ts'

/** The part of a D1 binding, or of one of its sessions, that is used. */
interface D1Binding {
  prepare(sql: string): { bind(...values: unknown[]): { first(): Promise<unknown> } }
}

/**
 * Lets `unique` and `exists` query a D1 database.
 *
 * @example
 * validator({ email: 'unique:users,email' }, { database: ({ env }) => d1Database(env.DB) })
 */
export function d1Database(binding: D1Binding): Database {
  if (typeof binding?.prepare !== 'function') {
    throw new TypeError('d1Database takes a D1 binding: check d1_databases in the wrangler config')
  }
  return sqlDatabase((sql, values) =>
    binding
      .prepare(sql)
      .bind(...values)
      .first(),
  )
}
