import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { DatabaseSync } from 'node:sqlite'
import { expect, it, onTestFinished } from 'vitest'
import { Connection, connect } from '../../app/database/connection.ts'
import { migrate } from '../../app/database/migrate.ts'
import { Attachments } from '../../app/services/attachments.ts'
import { Companies } from '../../app/services/companies.ts'
import { services } from '../../app/services/index.ts'
import { Invoices } from '../../app/services/invoices.ts'
import { Members } from '../../app/services/members.ts'
import { Payments } from '../../app/services/payments.ts'
import { freshCheckout, startCommands } from '../reference-app/checkout.ts'

// Dumps of databases in use. They never change: a change of schema is a further migration.
const version1 = `
CREATE TABLE d1_migrations (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT UNIQUE, applied_at TIMESTAMP DEFAULT CURRENT_TIMESTAMP NOT NULL);
INSERT INTO d1_migrations VALUES (1, '0001_companies_and_invoices.sql', '2026-12-20 06:00:00');
CREATE TABLE companies (slug TEXT PRIMARY KEY, name TEXT NOT NULL, email TEXT NOT NULL UNIQUE COLLATE NOCASE) STRICT;
INSERT INTO companies VALUES ('cafe', 'Café "Example" 发票', 'billing@cafe.example.com');
CREATE TABLE currencies (code TEXT PRIMARY KEY) STRICT;
INSERT INTO currencies VALUES ('EUR'), ('GBP'), ('USD');
CREATE TABLE invoices (id INTEGER PRIMARY KEY, number TEXT NOT NULL UNIQUE, company TEXT NOT NULL REFERENCES companies, description TEXT NOT NULL, amount INTEGER NOT NULL CHECK (amount > 0), currency TEXT NOT NULL REFERENCES currencies, due TEXT NOT NULL, payment TEXT) STRICT;
INSERT INTO invoices VALUES (1, 'A-1', 'cafe', 'Beans', 99999999, 'EUR', '2020-01-31', 'pi_1'), (2, 'A-2', 'cafe', 'Cups', 1, 'USD', '2020-02-29', NULL);
CREATE INDEX invoices_by_company ON invoices (company, id);
CREATE VIEW invoice_states AS SELECT *, iif(payment IS NOT NULL, 'paid', iif(due < date('now'), 'overdue', 'open')) AS status FROM invoices;
`
const version2 = `${version1}
INSERT INTO d1_migrations VALUES (2, '0002_attachments.sql', '2026-12-20 07:00:00');
CREATE TABLE attachments (invoice TEXT NOT NULL REFERENCES invoices (number), name TEXT NOT NULL, size INTEGER NOT NULL, key TEXT NOT NULL UNIQUE, PRIMARY KEY (invoice, name)) STRICT;
INSERT INTO attachments VALUES ('A-1', 'terms.pdf', 2048, '0b0e8b8e-5f0c-4c56-9a53-0d2f3c1f7a11');
`
const version3 = `${version2}
INSERT INTO d1_migrations VALUES (3, '0003_members_and_payment_order.sql', '2026-12-24 06:00:00');
ALTER TABLE companies ADD COLUMN private INTEGER NOT NULL DEFAULT 0 CHECK (private IN (0, 1));
INSERT INTO companies VALUES ('vault', 'Vault', 'billing@vault.example.com', 1);
CREATE TABLE members (company TEXT NOT NULL REFERENCES companies, user TEXT NOT NULL, role TEXT NOT NULL CHECK (role IN ('owner', 'clerk')), PRIMARY KEY (company, user)) STRICT;
INSERT INTO members VALUES ('vault', 'ada', 'owner');
ALTER TABLE invoices ADD COLUMN payment_order INTEGER;
CREATE UNIQUE INDEX invoices_by_payment_order ON invoices (company, payment_order);
INSERT INTO invoices VALUES (3, 'V-1', 'vault', 'Locks', 500, 'GBP', '2020-03-31', 'pi_2', 1);
`

const cafe = { slug: 'cafe', name: 'Café "Example" 发票', email: 'billing@cafe.example.com' }
const terms = { name: 'terms.pdf', size: 2048 }

const invoices = [
  {
    number: 'A-2',
    company: 'cafe',
    description: 'Cups',
    amount: 1,
    currency: 'USD',
    due: '2020-02-29',
    status: 'overdue',
  },
  {
    number: 'A-1',
    company: 'cafe',
    description: 'Beans',
    amount: 99_999_999,
    currency: 'EUR',
    due: '2020-01-31',
    status: 'paid',
  },
]

// The app keeps one connection, and each case here has a database of its own.
services.bind(Connection, { factory: connect })

function folderWith(dump) {
  const folder = mkdtempSync(join(tmpdir(), 'dunder-invoicing-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  using database = new DatabaseSync(join(folder, 'invoicing.sqlite'))
  database.exec(dump)
  return folder
}

function schemaAfterMigrating(folder) {
  using database = migrate(folder)
  const rows = database.prepare('SELECT sql FROM sqlite_schema WHERE sql NOT NULL').all()
  return rows.map(({ sql }) => sql.replace(/--.*|\s/g, '')).sort()
}

it.each([
  [1, version1, []],
  [2, version2, [terms]],
  [3, version3, [terms]],
])('opens a SQLite database of version %i whole', async (_, dump, attachments) => {
  const DATA_DIR = folderWith(dump)
  expect(schemaAfterMigrating(DATA_DIR)).toEqual(schemaAfterMigrating(folderWith('')))

  const env = { DATA_DIR }
  expect(await services.resolve(Companies, env).list(1)).toEqual([cafe])
  expect(await services.resolve(Invoices, env).list('cafe', { page: 1 })).toEqual(invoices)
  expect(await services.resolve(Attachments, env).list(invoices[1])).toEqual(attachments)
})

it('keeps the members and the order of payments of version 3', async () => {
  const env = { DATA_DIR: folderWith(version3) }
  expect(await services.resolve(Members, env).list('vault', 1)).toEqual([
    { user: 'ada', role: 'owner' },
  ])
  expect(await services.resolve(Payments, env).after('vault', 0, 'ada')).toMatchObject([
    { order: 1, invoice: { number: 'V-1' } },
  ])
})

it('numbers the first payment after migrating version 2 as 1', async () => {
  const DATA_DIR = folderWith(version2)
  migrate(DATA_DIR).close()
  const payments = services.resolve(Payments, { DATA_DIR })
  await payments.settle({ id: 'pi_1', number: 'A-1', amount: 99_999_999, currency: 'EUR' })
  await payments.settle({ id: 'pi_2', number: 'A-2', amount: 1, currency: 'USD' })
  expect(await payments.after('cafe', 0)).toEqual([
    { order: 1, invoice: { ...invoices[0], status: 'paid' } },
  ])
})

it('serves a D1 database of version 2 whole, with its company public', async () => {
  const checkout = freshCheckout({ 'dump.sql': version2 })
  onTestFinished(checkout.remove)
  await checkout.shell('wrangler d1 execute DB --local --file dump.sql')
  const server = await checkout.serve(startCommands.workers)
  const token = await checkout.shell('npm run --silent dunder -- run --runtime bun token')
  const headers = { Authorization: `Bearer ${token.trim()}` }
  const read = async (path, init) => (await server.fetch(`/companies/cafe${path}`, init)).json()

  expect(await read('')).toEqual(cafe)
  expect(await read('/invoices')).toEqual({ invoices })
  expect(await read('/invoices/A-1/attachments', { headers })).toEqual({ attachments: [terms] })
  const body = new URLSearchParams({ ...cafe, name: 'Café' })
  expect(await read('', { method: 'PUT', headers, body })).toEqual({ ...cafe, name: 'Café' })
  expect(await read('/members', { headers })).toMatchObject({ code: 'members_not_found' })
}, 180_000)

it('migrates a D1 database of version 1 whole', async () => {
  const checkout = freshCheckout({ 'dump.sql': version1 })
  onTestFinished(checkout.remove)
  const output = await checkout.shell(`
    wrangler d1 execute DB --local --file dump.sql >&2
    wrangler d1 migrations apply DB --local >&2
    wrangler d1 execute DB --local --json --command "SELECT * FROM invoice_states ORDER BY id DESC; SELECT * FROM attachments"`)
  expect(JSON.parse(output)).toMatchObject([{ results: invoices }, { results: [] }])
}, 180_000)

it('refuses a database of a later version', () => {
  const folder = folderWith(
    `${version2} INSERT INTO d1_migrations (name) VALUES ('9999_later.sql')`,
  )
  expect(() => migrate(folder)).toThrow('The database has 9999_later.sql, which this app lacks')
})

it('changes nothing when a migration fails', () => {
  const folder = folderWith('CREATE TABLE attachments (other TEXT)')
  expect(() => migrate(folder)).toThrow('table attachments already exists')
  using database = new DatabaseSync(join(folder, 'invoicing.sqlite'))
  expect(database.prepare('SELECT name FROM sqlite_schema').all()).toEqual([
    { name: 'attachments' },
  ])
})
