import { join } from 'node:path'
import { createServices } from 'dunder'
import { beforeAll, describe, expect, it } from 'vitest'
import { getPlatformProxy } from 'wrangler'
import { Connection, connect } from '../../app/database/connection.ts'
import { Db } from '../../app/database/db.ts'
import { migrate } from '../../app/database/migrate.ts'
import { Companies } from '../../app/services/companies.ts'
import { freshCheckout } from './checkout.ts'

const services = createServices().bind(Connection, { factory: connect }).bind(Db).bind(Companies)

const d1Only = `
name = "d1-only"
compatibility_date = "2026-12-01"
d1_databases = [{ binding = "DB", database_name = "test", migrations_dir = "app/database/migrations" }]
`

describe.each(['D1', 'SQLite'])("the reference app's queries on %s", (kind) => {
  let env
  let db

  beforeAll(async () => {
    const checkout = freshCheckout({ 'd1.toml': d1Only })
    if (kind === 'SQLite') {
      env = { DATA_DIR: checkout.root }
      migrate(checkout.root).close()
      db = services.resolve(Db, env)
      return checkout.remove
    }
    await checkout.shell('wrangler d1 migrations apply DB --local --config d1.toml')
    const proxy = await getPlatformProxy({
      configPath: join(checkout.root, 'd1.toml'),
      persist: { path: join(checkout.root, '.wrangler/state/v3') },
    })
    env = proxy.env
    db = services.resolve(Db, env)
    return () => proxy.dispose().then(checkout.remove)
  })

  it('undo a whole batch when its last query fails', async () => {
    const add = (code) => db.insertInto('currencies').values({ code })
    await expect(db.batch([add('CHF'), add('EUR')])).rejects.toThrow('UNIQUE constraint failed')
    await db.batch([add('AUD'), add('CAD')])
    const rows = await db.selectFrom('currencies').select('code').orderBy('code').execute()
    expect(rows.map(({ code }) => code)).toEqual(['AUD', 'CAD', 'EUR', 'GBP', 'USD'])
  })

  it('give a company no second owner when its slug is taken after the rules have passed', async () => {
    const companies = services.resolve(Companies, env)
    const details = { slug: 'vault', name: 'Vault', email: 'a@vault.example.com' }
    await companies.addPrivate(details, 'first')
    await expect(companies.addPrivate(details, 'second')).rejects.toMatchObject({
      code: 'company_exists',
    })
    expect(await db.selectFrom('members').select('user').execute()).toEqual([{ user: 'first' }])
  })

  it('refuse a transaction, and say what to use', async () => {
    await expect(db.transaction().execute(async () => {})).rejects.toThrow(
      'Give the queries to db.batch()',
    )
  })
})
