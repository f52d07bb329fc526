// What `wrangler d1 migrations apply` does for D1, for the SQLite file of Deno and Bun.
// Run it before you start a deployment on those: `bun app/database/migrate.ts`.
import { mkdirSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { DatabaseSync } from 'node:sqlite'
import { dataFolder } from '../env.ts'

const migrations = join(import.meta.dirname, 'migrations')

/** Opens the database in `folder`, creating it if need be, and applies the migrations that it lacks. */
export function migrate(folder: string): DatabaseSync {
  mkdirSync(folder, { recursive: true })
  const database = new DatabaseSync(join(folder, 'invoicing.sqlite'))
  try {
    // One transaction: a migration that fails changes nothing, and a second process waits its turn.
    database.exec('PRAGMA busy_timeout = 5000; PRAGMA journal_mode = WAL; BEGIN IMMEDIATE')
    applyMissing(database)
    database.exec('COMMIT')
    return database
  } catch (error) {
    database.close()
    throw error
  }
}

function applyMissing(database: DatabaseSync): void {
  // The table is wrangler's, so that an export of D1 opens here too.
  database.exec(`CREATE TABLE IF NOT EXISTS d1_migrations (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT UNIQUE,
    applied_at TIMESTAMP DEFAULT CURRENT_TIMESTAMP NOT NULL
  )`)
  const known = readdirSync(migrations).filter((name) => name.endsWith('.sql'))
  const rows = database.prepare('SELECT name FROM d1_migrations').all()
  const applied = rows.map(({ name }) => String(name))
  const later = applied.find((name) => !known.includes(name))
  if (later) throw new Error(`The database has ${later}, which this app lacks. Update the app.`)

  for (const name of known.sort().filter((name) => !applied.includes(name))) {
    database.exec(readFileSync(join(migrations, name), 'utf8'))
    database.prepare('INSERT INTO d1_migrations (name) VALUES (?)').run(name)
  }
}

if (import.meta.main) migrate(dataFolder(process.env)).close()
