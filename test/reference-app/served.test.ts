import { readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest'
import { documentErrors, typedCalls } from '../openapi/prove.ts'
import { runtimes } from '../support/server.ts'
import { isInstalled } from '../support/services.ts'
import { brokenRoute, eventsOf, freshCheckout, startCommands, stripeDelivery } from './checkout.ts'

const hasShellTools = isInstalled('curl') && isInstalled('openssl')
const entities = { amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'" }
const unescaped = (html) => html.replace(/&(amp|lt|gt|quot|#39);/g, (_, name) => entities[name])

describe.each(runtimes)('the reference app, started on %s', { timeout: 180_000 }, (runtime) => {
  let checkout
  let server
  let bearer

  beforeAll(async () => {
    checkout = freshCheckout(brokenRoute)
    server = await checkout.serve(startCommands[runtime])
    const token = await checkout.shell('npm run --silent dunder -- run --runtime bun token')
    bearer = { Authorization: `Bearer ${token.trim()}` }
  })
  afterAll(() => checkout?.remove())

  const read = async (path) => (await server.fetch(path, { headers: bearer })).json()
  const send = (method, path, body, headers = bearer) =>
    server.fetch(path, {
      method,
      headers: { ...headers, 'Content-Type': 'application/json' },
      body: JSON.stringify(body),
    })
  const refusal = async (sent) => {
    const response = await sent
    const { code, errors } = await response.json()
    return [response.status, errors ?? code]
  }
  const invoice = { description: 'Crates', amount: 700, currency: 'GBP', due: '2040-01-31' }

  it('generates four different secrets, for its owner alone to read', () => {
    const secrets = Object.values(checkout.secrets())
    expect(new Set(secrets.filter((secret) => /^[\da-f]{64}$/.test(secret))).size).toBe(4)
    expect(statSync(join(checkout.root, '.dev.vars')).mode & 0o777).toBe(0o600)
  })

  it('serves the seeded companies and hands each down to its invoices', async () => {
    const { companies } = await read('/companies')
    expect(companies.map(({ slug }) => slug)).toEqual(['acme', 'placeholder', 'sample'])
    expect(await read('/companies?page=2')).toEqual({ companies: [] })
    expect(await read('/companies/acme')).toEqual({
      slug: 'acme',
      name: 'Acme Example Works',
      email: 'billing@acme.example.com',
    })
    const { invoices } = await read('/companies/acme/invoices')
    expect(invoices.map(({ number, status }) => `${number} ${status}`)).toEqual([
      'INV-1003 open',
      'INV-1002 overdue',
      'INV-1001 paid',
    ])
  })

  it("finds no invoice under another company, nor under one that isn't there", async () => {
    expect(await read('/companies/sample/invoices/INV-1001')).toMatchObject({
      code: 'invoice_not_found',
    })
    expect(await read("/companies/' OR 1=1 --/invoices")).toMatchObject({
      code: 'company_not_found',
    })
  })

  it.skipIf(!hasShellTools)('runs every line of its home page', async () => {
    const page = await (await server.fetch('/')).text()
    const commands = [...page.matchAll(/<pre>(.*?)<\/pre>/gs)].map(([, lines]) => unescaped(lines))
    const output = await checkout.shell(commands.join('\necho "<next>"\n'))
    expect(output.split('<next>\n')).toEqual([
      expect.stringMatching(/ratelimit-policy: "api";q=120;w=60.*"slug":"acme"/is),
      expect.stringMatching(/^\{"invoices":\[\{"number":"INV-1002",[^{]*\]\}$/),
      '',
      '{"number":"INV-2001","company":"acme","description":"Rockets","amount":9900,"currency":"EUR","due":"2040-01-31","status":"open"}',
      expect.stringMatching(/^\{"name":"terms.txt","size":\d+\}$/),
      'MIT License',
      expect.stringContaining('/INV-1003/attachments/terms.txt?signature='),
      expect.stringContaining('{"paid":"INV-1003"}'),
      '{"slug":"quiet","name":"Quiet","email":"billing@quiet.example.com","private":true}',
      '{"user":"ada","role":"clerk"}',
      expect.stringContaining('"code":"company_not_found"'),
      expect.stringMatching(
        /^number.*\nINV-1004 +placeholder .* \$312.00\nINV-1002 .* €125.50\n$/is,
      ),
    ])
  })

  it.each([
    ['POST', '/companies'],
    ['PUT', '/companies/acme'],
    ['POST', '/companies/acme/invoices'],
    ['POST', '/companies/acme/invoices/INV-1001/attachments'],
    ['GET', '/companies/acme/invoices/INV-1001/attachments'],
    ['GET', '/companies/acme/invoices/INV-1001/attachments/a.txt'],
    ['POST', '/companies/acme/invoices/INV-1001/attachments/a.txt/link'],
  ])('refuses %s %s without a token', async (method, path) => {
    expect(await refusal(server.fetch(path, { method }))).toEqual([401, 'token_missing'])
  })

  it('adds and changes a company, whose slug and address no other may have', async () => {
    const company = { slug: 'trial', name: 'Trial Tools', email: 'billing@trial.example.com' }
    const added = await send('POST', '/companies', company)
    expect([added.status, added.headers.get('Location')]).toEqual([201, '/companies/trial'])
    expect(await added.json()).toEqual(company)
    expect(await refusal(send('POST', '/companies', company))).toEqual([
      422,
      { slug: ['slug is already taken'], email: ['email is already taken'] },
    ])

    const renamed = await send('PUT', '/companies/trial', { ...company, name: 'Trial Ltd' })
    expect(await renamed.json()).toEqual({ ...company, name: 'Trial Ltd' })
    const clash = { name: 'Trial Ltd', email: 'Billing@acme.example.com' }
    expect(await refusal(send('PUT', '/companies/trial', clash))).toEqual([
      422,
      { email: ['email is already taken'] },
    ])
  })

  it('names each field of an invoice that is wrong or just past its limit', async () => {
    const [status, errors] = await refusal(
      send('POST', '/companies/sample/invoices', {
        number: 'INV-1001',
        description: 'x'.repeat(201),
        amount: 100_000_000,
        currency: 'XXX',
        due: '2040-01-31T10:00:00Z',
      }),
    )
    expect([status, errors]).toEqual([
      422,
      {
        number: ['number is already taken'],
        description: ['description must have at most 200 characters'],
        amount: ['amount must be at most 99999999'],
        currency: ['currency does not exist'],
        due: ['due must be a day, such as 2030-12-31'],
      },
    ])
  })

  it('refuses a slug, a name and a number just past their limits', async () => {
    const company = { slug: 's'.repeat(41), name: 'n'.repeat(101), email: 'a@long.example.com' }
    expect(await refusal(send('POST', '/companies', company))).toEqual([
      422,
      {
        slug: ['slug must have at most 40 characters'],
        name: ['name must have at most 100 characters'],
      },
    ])
    const long = { ...invoice, number: 'N'.repeat(21) }
    expect(await refusal(send('POST', '/companies/sample/invoices', long))).toEqual([
      422,
      { number: ['number must have at most 20 characters'] },
    ])
  })

  it('adds one invoice when the same is sent five times at once', async () => {
    const post = () => send('POST', '/companies/sample/invoices', { ...invoice, number: 'RACE' })
    const statuses = (await Promise.all(Array.from({ length: 5 }, post))).map((r) => r.status)
    expect(statuses.filter((status) => status !== 409 && status !== 422)).toEqual([201])
  })

  describe('attachments', () => {
    const attachments = '/companies/acme/invoices/INV-1002/attachments'
    const bytes = Uint8Array.from({ length: 300_000 }, (_, at) => at % 251)
    const attach = (name, content) => {
      const body = new FormData()
      body.set('file', new File([content], name))
      return server.fetch(attachments, { method: 'POST', headers: bearer, body })
    }
    let path

    beforeAll(async () => {
      path = (await attach('发票 100%.pdf', bytes)).headers.get('Location')
    })

    it('are listed, and resume from where a download stopped', async () => {
      expect(await read(attachments)).toEqual({
        attachments: [{ name: '发票 100%.pdf', size: 300_000 }],
      })
      const first = await server.fetch(path, { headers: { ...bearer, Range: 'bytes=0-99999' } })
      const rest = await server.fetch(path, {
        headers: { ...bearer, Range: 'bytes=100000-', 'If-Range': first.headers.get('ETag') },
      })
      expect(rest.headers.get('Content-Range')).toBe('bytes 100000-299999/300000')
      expect(rest.headers.get('Content-Type')).toBe('application/pdf')
      expect(Buffer.concat([await first.bytes(), await rest.bytes()]).equals(bytes)).toBe(true)
    })

    it('open by a signed link, which makes no further link and opens no other file', async () => {
      const { url } = await (await send('POST', `${path}/link`)).json()
      expect(Buffer.from(await (await fetch(url)).bytes()).equals(bytes)).toBe(true)
      const { search } = new URL(url)
      const invalid = [403, 'link_signature_invalid']
      expect(await refusal(send('POST', `${path}/link${search}`, {}, {}))).toEqual(invalid)
      expect(await refusal(server.fetch(`${attachments}/other${search}`))).toEqual(invalid)
    })

    it('are never replaced, and keep to their limits', async () => {
      expect(await refusal(attach('发票 100%.pdf', 'other'))).toEqual([409, 'attachment_exists'])
      expect((await attach('large', new Uint8Array(5_000_001))).status).toBe(422)
      expect((await attach('n'.repeat(201), 'text')).status).toBe(422)
      expect((await read(attachments)).attachments).toHaveLength(1)
      expect(await read(`${attachments}/large`)).toMatchObject({ code: 'attachment_not_found' })
    })

    it('need a file, which may follow other fields', async () => {
      const post = (...fields) => {
        const body = new FormData()
        for (const field of fields) body.append(...field)
        return server.fetch(attachments, { method: 'POST', headers: bearer, body })
      }
      expect(await refusal(post(['note', 'a']))).toEqual([422, { file: ['file is required'] }])
      expect(await refusal(post(['file', 'a']))).toEqual([422, { file: ['file must be a file'] }])
      const file = ['file', new File([bytes], 'twice')]
      expect(await refusal(post(file, file))).toEqual([422, { file: ['file must be a file'] }])
      expect(await refusal(post(['file', new File([], '')]))).toEqual([
        422,
        { file: ['file is required'] },
      ])
      expect(await refusal(send('POST', attachments, {}))).toEqual([
        422,
        { file: ['file is required'] },
      ])
      const added = await post(['note', 'a'], ['file', new File(['abc'], 'the "last".txt')])
      expect(await added.json()).toEqual({ name: 'the "last".txt', size: 3 })
    })

    it('are saved, never shown, when they are pages', async () => {
      const added = await attach('page.html', '<h1>Terms</h1>')
      const { headers } = await server.fetch(added.headers.get('Location'), { headers: bearer })
      expect(headers.get('Content-Disposition')).toBe('attachment; filename="page.html"')
    })

    it('are in R2 on Workers, and in .data elsewhere', () => {
      const folder = runtime === 'workers' ? '.wrangler/state/v3/r2' : '.data/attachments'
      const sizes = readdirSync(join(checkout.root, folder), { recursive: true }).map(
        (name) => statSync(join(checkout.root, folder, name)).size,
      )
      // Nothing is left of the files that were refused.
      expect(sizes.filter((size) => size >= 300_000)).toEqual([300_000])
    })
  })

  describe('the Stripe webhook', () => {
    const deliver = (id, payment, secret = checkout.secrets().STRIPE_WEBHOOK_SECRET) => {
      const object = {
        amount_received: 150_000,
        currency: 'gbp',
        metadata: { invoice: 'INV-1005' },
      }
      return server.fetch('/webhooks/stripe', stripeDelivery(id, { ...object, ...payment }, secret))
    }
    const status = async () => (await read('/companies/sample/invoices/INV-1005')).status

    it('pays nothing for a wrong signature, amount or currency, or for another sale', async () => {
      const unmatched = [409, 'payment_unmatched']
      expect((await deliver('evt_a', { id: 'pi_a' }, 'whsec_other')).status).toBe(401)
      expect(await refusal(deliver('evt_b', { id: 'pi_b', amount_received: 1 }))).toEqual(unmatched)
      expect(await refusal(deliver('evt_c', { id: 'pi_c', currency: 'usd' }))).toEqual(unmatched)
      const other = await deliver('evt_d', { id: 'pi_d', metadata: {} })
      expect(await other.json()).toEqual({ paid: null })
      expect(await status()).toBe('open')
    })

    it('marks an invoice paid once, and reports a second payment', async () => {
      expect(await (await deliver('evt_e', { id: 'pi_e' })).json()).toEqual({ paid: 'INV-1005' })
      expect(await status()).toBe('paid')
      const copy = await deliver('evt_e', { id: 'pi_e' })
      expect([copy.status, copy.headers.get('Webhook-Outcome')]).toEqual([200, 'duplicate'])
      expect((await deliver('evt_f', { id: 'pi_e' })).status).toBe(200)
      expect(await refusal(deliver('evt_g', { id: 'pi_g' }))).toEqual([409, 'payment_unmatched'])
    })
  })

  // members.test.ts has every rule. These depend on the runtime or on its database.
  describe('a private company', () => {
    const vault = '/companies/vault'
    const company = { slug: 'vault', name: 'Vault', email: 'a@vault.example.com', private: true }
    let other

    beforeAll(async () => {
      const token = await checkout.shell(
        'npm run --silent dunder -- run --runtime bun token --user other',
      )
      other = { Authorization: `Bearer ${token.trim()}` }
      await send('POST', '/companies', company)
    })

    it('belongs to one of two users who add it at once', async () => {
      const raced = { ...company, slug: 'raced', email: 'a@raced.example.com' }
      const users = [bearer, other]
      const added = await Promise.all(users.map((user) => send('POST', '/companies', raced, user)))
      const seen = await Promise.all(
        users.map((headers) => server.fetch('/companies/raced', { headers })),
      )
      expect(added.filter(({ ok }) => ok)).toHaveLength(1)
      expect(seen.map(({ ok }) => ok)).toEqual(added.map(({ ok }) => ok))
    })

    it('streams a payment to a member, and catches up one who connects again', async () => {
      const pay = async (number) => {
        await send('POST', `${vault}/invoices`, { ...invoice, number })
        const payment = {
          id: number,
          amount_received: 700,
          currency: 'gbp',
          metadata: { invoice: number },
        }
        const secret = checkout.secrets().STRIPE_WEBHOOK_SECRET
        await server.fetch('/webhooks/stripe', stripeDelivery(number, payment, secret))
      }
      const follow = (headers) => server.fetch(`${vault}/payments`, { headers })
      expect(await refusal(follow(other))).toEqual([404, 'company_not_found'])

      const live = eventsOf(await follow(bearer))
      expect(await live.next()).toEqual({ event: 'ready', id: '0', data: '' })
      await pay('V-1')
      const { data, ...paid } = await live.next()
      expect(paid).toEqual({ event: 'paid', id: '1' })
      expect(JSON.parse(data)).toEqual({
        ...invoice,
        number: 'V-1',
        company: 'vault',
        status: 'paid',
      })
      await live.close()

      await pay('V-2')
      const again = eventsOf(await follow({ ...bearer, 'Last-Event-ID': '1' }))
      expect([await again.next(), await again.next()]).toMatchObject([
        { event: 'ready', id: '1' },
        { event: 'paid', id: '2', data: expect.stringContaining('"V-2"') },
      ])
      await again.close()
    })

    it('keeps one of two owners who leave at once', async () => {
      await send('PUT', `${vault}/members/other`, { role: 'owner' })
      const left = await Promise.all([
        send('DELETE', `${vault}/members/developer`),
        send('DELETE', `${vault}/members/other`, undefined, other),
      ])
      expect(left.map(({ status }) => status).sort()).toEqual([204, 409])
    })
  })

  it("caches the module's report, also for a browser with the app's cookies", async () => {
    const first = await server.fetch('/reports')
    const page = await first.text()
    expect(first.headers.get('Cache-Status')).toBe('Dunder; fwd=miss')
    expect(page).toContain('Placeholder Paper Co.</a></td><td class="sum">$312.00')
    await vi.waitFor(async () => {
      const again = await server.fetch('/reports', { headers: { Cookie: 'csrf=a; session=b' } })
      expect([again.headers.get('Cache-Status'), await again.text()]).toEqual(['Dunder; hit', page])
    })
    expect((await server.fetch('/reports.html')).status).toBe(200)
  })

  it('takes no form without its CSRF token, and none from a visitor who is not signed in', async () => {
    const ledger = await server.fetch('/companies/acme/ledger')
    const Cookie = ledger.headers.get('Set-Cookie').split(';')[0]
    const signIn = await (await server.fetch('/sign-in', { headers: { Cookie } })).text()
    const [, csrf] = /name="csrf" value="(.*?)"/.exec(signIn)
    const post = (fields, cookie) =>
      server.fetch('/companies/acme/ledger', {
        method: 'POST',
        headers: { Cookie: cookie },
        body: new URLSearchParams({ ...invoice, number: 'FORM', ...fields }),
      })
    const signedIn = `${Cookie}; session=${bearer.Authorization.slice(7)}`

    expect(await refusal(post({}, signedIn))).toEqual([403, 'csrf_missing'])
    expect(await refusal(post({ csrf }, signedIn))).toEqual([403, 'csrf_invalid'])
    expect((await post({ csrf }, Cookie)).headers.get('Location')).toBe('/sign-in?company=acme')
    expect(await read('/companies/acme/invoices/FORM')).toMatchObject({ status: 404 })
  })

  it('tells the client nothing of a failure, and logs it without the address', async () => {
    const headers = { Accept: 'text/html' }
    const response = await server.fetch('/companies/acme/broken', { headers })
    expect(response.status).toBe(500)
    expect(await response.text()).not.toMatch(/Cannot write|broken/)
    await vi.waitFor(() => expect(server.output()).toContain('Cannot write to [EMAIL]'), 20_000)
    expect(server.output()).not.toContain('billing@acme.example.com')
  })

  it('has a valid OpenAPI document, by which a typed client calls it', async () => {
    const document = await read('/openapi.json')
    expect(await documentErrors(document)).toEqual([])
    const invoices = '/companies/{param1}/invoices'
    expect(Object.keys(document.paths).filter((path) => !path.endsWith('broken'))).toEqual([
      '/companies',
      '/companies/{param1}',
      invoices,
      `${invoices}/{number}`,
      `${invoices}/{number}/attachments`,
      `${invoices}/{number}/attachments/{name}`,
      `${invoices}/{number}/attachments/{name}/link`,
      '/companies/{param1}/members',
      '/companies/{param1}/members/{user}',
      '/companies/{param1}/payments',
    ])
    const calls = await typedCalls(
      document,
      `import type { Api } from './api.ts'

      const params = { path: { param1: 'sample' } }
      const body = { number: 'TYPED', description: 'Tape', amount: 250, currency: 'USD', due: '2040-01-31' }

      export default async (api: Api): Promise<(number | string | undefined)[]> => {
        const added = await api.POST('${invoices}', { params, body })
        const listed = await api.GET('${invoices}', { params: { ...params, query: { status: 'open' } } })
        // @ts-expect-error an amount is a number
        const refused = await api.POST('${invoices}', { params, body: { ...body, amount: 'ten' } })
        return [added.data?.amount, listed.data?.invoices[0]?.number, refused.error?.code]
      }`,
    )
    expect(calls.typeErrors()).toBe('')
    const results = await calls.run({ baseUrl: server.url, headers: bearer })
    expect(results).toEqual([250, 'TYPED', 'validation_failed'])
  })

  if (runtime === 'workers') {
    it('lists the overdue invoices on its cron trigger', async () => {
      const response = await server.fetch('/cdn-cgi/handler/scheduled?cron=0+6+*+*+*')
      expect(response.status).toBe(200)
      await vi.waitFor(() => expect(server.output()).toMatch(/INV-1004 +placeholder/), 20_000)
    })

    it('counts each client in a Durable Object of its own', async () => {
      const folder = join(checkout.root, '.wrangler/state/v3/do/dunder-invoicing-StoreObject')
      const objects = () => readdirSync(folder).filter((name) => name.endsWith('.sqlite')).length
      const before = objects()
      await server.fetch('/companies', { headers: { 'CF-Connecting-IP': '192.0.2.1' } })
      expect(objects()).toBe(before + 1)
    })
  }

  // Near the end, since it leaves this address refused.
  it('limits the API, and leaves the home page open', async () => {
    const burst = async () => {
      const sent = Array.from({ length: 20 }, () => server.fetch('/companies', { method: 'HEAD' }))
      return (await Promise.all(sent)).find(({ status }) => status === 429)
    }
    const refused = await vi.waitUntil(burst, { timeout: 120_000, interval: 1 })
    expect(refused.headers.get('RateLimit')).toMatch(/^"api";r=0;t=\d+$/)
    expect((await server.fetch('/')).status).toBe(200)
  })

  if (runtime === 'bun') {
    it('keeps its secrets and its data when it is started again', async () => {
      const secrets = checkout.secrets()
      await server.stop()
      server = await checkout.serve(startCommands.bun)
      expect(checkout.secrets()).toEqual(secrets)
      expect(await read('/companies/sample/invoices/INV-1005')).toMatchObject({ status: 'paid' })
      expect(
        (await read('/companies/acme/invoices/INV-1002/attachments')).attachments,
      ).toHaveLength(3)
    })
  }
})
