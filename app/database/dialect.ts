import {
  type CompiledQuery,
  type DatabaseConnection,
  type Dialect,
  type Driver,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
} from 'kysely'
import type { Connection } from './connection.ts'

/** Has Kysely write SQLite's SQL, which is D1's too, and run it on the connection. */
export function dialectFor(connection: Connection): Dialect {
  return {
    createAdapter: () => new SqliteAdapter(),
    createQueryCompiler: () => new SqliteQueryCompiler(),
    createIntrospector: (db) => new SqliteIntrospector(db),
    createDriver: () => driverFor(connection),
  }
}

function driverFor(connection: Connection): Driver {
  const adapted: DatabaseConnection = {
    async executeQuery<Row>(query: CompiledQuery) {
      const { results, meta } = await connection.run(query)
      return {
        rows: results as Row[],
        numAffectedRows: BigInt(meta.changes),
        insertId: BigInt(meta.last_row_id),
      }
    },
    streamQuery() {
      throw new TypeError('D1 cannot stream rows. Read them a page at a time.')
    },
  }
  return {
    init: async () => {},
    acquireConnection: async () => adapted,
    releaseConnection: async () => {},
    destroy: async () => {},
    beginTransaction: refuseTransaction,
    commitTransaction: refuseTransaction,
    rollbackTransaction: refuseTransaction,
  }
}

// SQLite refuses too, so that code which works on Deno or Bun also works on Workers.
function refuseTransaction(): never {
  throw new TypeError('D1 has no transactions. Give the queries to db.batch().')
}
