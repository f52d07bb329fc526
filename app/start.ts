// What `npm start` runs: it prepares the secrets and the database, and hands over to `dunder dev`.
import { spawnSync } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { appendFileSync, existsSync, readFileSync } from 'node:fs'
import { parseArgs, parseEnv } from 'node:util'
import { dataFolder } from './env.ts'

const seed = 'app/database/seed.sql'
const secrets = ['JWT_SECRET', 'CSRF_SECRET', 'LINK_SECRET', 'STRIPE_WEBHOOK_SECRET']

const variables = parseEnv(existsSync('.dev.vars') ? readFileSync('.dev.vars', 'utf8') : '')
const missing = secrets.filter((name) => !variables[name])
if (missing.length) {
  const lines = missing.map((name) => `${name}=${randomBytes(32).toString('hex')}\n`)
  appendFileSync('.dev.vars', `\n# Generated for development\n${lines.join('')}`, { mode: 0o600 })
}

const { runtime } = parseArgs({ options: { runtime: { type: 'string' } }, strict: false }).values
console.log('Migrating and seeding the database…')
if (runtime === 'deno' || runtime === 'bun') {
  const { migrate } = await import('./database/migrate.ts')
  const database = migrate(dataFolder({ ...variables, ...process.env }))
  database.exec(readFileSync(seed, 'utf8'))
  database.close()
} else {
  run('wrangler d1 migrations apply DB --local')
  run(`wrangler d1 execute DB --local --file ${seed}`)
}

// The tool runs from this checkout's source. An app of your own would say `dunder dev`.
process.argv.splice(2, 0, 'dev')
await import('../src/cli/main.ts')

/** Shows a command's output only if it fails. Without a terminal, wrangler asks no questions. */
function run(command: string): void {
  const { status, stdout, stderr } = spawnSync(command, { shell: true, encoding: 'utf8' })
  if (status === 0) return
  console.error(`${command} failed:\n${stdout}${stderr}`)
  process.exit(1)
}
