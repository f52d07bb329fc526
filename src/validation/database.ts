import type { Awaitable } from '../primitives/awaitable.ts'

/** A question for the database. The names are plain identifiers; the values are anyone's. */
export interface RowQuery {
  table: string
  column: string
  value: string | number
  /** A row that does not count: the one being updated. */
  ignore?: { column: string; value: string | number } | undefined
}

/**
 * What `unique` and `exists` need of a database. `d1Database` and `sqliteDatabase` make one.
 *
 * @example
 * const database: Database = { has: (query) => orm.exists(query) }
 */
export interface Database {
  has(query: RowQuery): Awaitable<boolean>
}

export function isIdentifier(name: string): boolean {
  return /^[a-z_]\w{0,62}$/i.test(name)
}

/** A database in SQLite's dialect, given a way to run a statement and get its first row. */
export function sqlDatabase(
  firstRow: (sql: string, values: (string | number)[]) => unknown,
): Database {
  return {
    async has({ table, column, value, ignore }) {
      // SQLite reads a lone quoted name that is no column as a string. A qualified one is an error.
      const qualify = (name: string): string => `${quote(table)}.${quote(name)}`
      let where = `${qualify(column)} = ${placeholder(value)}`
      if (ignore) where += ` AND ${qualify(ignore.column)} IS NOT ${placeholder(ignore.value)}`
      const sql = `SELECT 1 FROM ${quote(table)} WHERE ${where} LIMIT 1`
      return Boolean(await firstRow(sql, ignore ? [value, ignore.value] : [value]))
    },
  }
}

function quote(name: string): string {
  if (!isIdentifier(name)) throw new TypeError(`"${name}" is not a plain table or column name`)
  return `"${name}"`
}

// Drivers bind 42 as a real, which a text column would compare as '42.0'. The plus sign takes
// away the cast's affinity, so that the column's index still serves.
function placeholder(value: string | number): string {
  return Number.isSafeInteger(value) ? '+CAST(? AS INTEGER)' : '?'
}
