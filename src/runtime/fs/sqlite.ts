import { type Database, sqlDatabase } from '../../validation/database.ts'

interface Statement {
  get(...values: (string | number)[]): unknown
}

/** What `DatabaseSync` of `node:sqlite` and `Database` of `bun:sqlite` have in common. */
interface Connection {
  prepare(sql: string): Statement
}

/**
 * Lets `unique` and `exists` query an open SQLite database, from `node:sqlite` or `bun:sqlite`.
 *
 * @example
 * const database = sqliteDatabase(new DatabaseSync('app.db'))
 * validator({ email: 'unique:users,email' }, { database })
 */
export function sqliteDatabase(connection: Connection): Database {
  if (typeof connection?.prepare !== 'function') {
    throw new TypeError('sqliteDatabase takes an open database from node:sqlite or bun:sqlite')
  }
  // The SQL comes from the rules and never from the input, so there are only a few of these.
  const statements = new Map<string, Statement>()
  return sqlDatabase((sql, values) => {
    const statement = statements.get(sql) ?? connection.prepare(sql)
    statements.set(sql, statement)
    return statement.get(...values)
  })
}
