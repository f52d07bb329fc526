import type { ServiceScope } from 'dunder'
import { type Compilable, Kysely } from 'kysely'
import { Connection } from './connection.ts'
import { dialectFor } from './dialect.ts'
import type { Tables } from './tables.ts'

/**
 * The app's typed queries. Each request has its own: Kysely queues queries behind a promise, and on
 * Workers another request's promise may never resume.
 */
export class Db extends Kysely<Tables> {
  readonly #connection: Connection

  constructor({ inject }: ServiceScope) {
    const connection = inject(Connection)
    super({ dialect: dialectFor(connection) })
    this.#connection = connection
  }

  /** Runs the queries in order. If one fails, none has any effect. */
  async batch(queries: Compilable[]): Promise<void> {
    await this.#connection.batch(queries.map((query) => query.compile()))
  }
}

/** Whether a write failed because a unique column has that value already. */
export function isDuplicate(error: unknown): boolean {
  return error instanceof Error && error.message.includes('UNIQUE constraint failed')
}
