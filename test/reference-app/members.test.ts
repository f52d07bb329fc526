import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { testApp } from 'dunder/testing'
import { SignJWT } from 'jose'
import { afterAll, beforeAll, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import { migrate } from '../../app/database/migrate.ts'
import { repo } from '../support/server.ts'
import { eventsOf, freshCheckout, stripeDelivery } from './checkout.ts'

const secrets = {
  JWT_SECRET: 'j'.repeat(32),
  CSRF_SECRET: 'c'.repeat(32),
  LINK_SECRET: 'l'.repeat(32),
  STRIPE_WEBHOOK_SECRET: 's'.repeat(32),
}
const accessTable = readFileSync(join(repo, 'app/access.txt'), 'utf8')
const routes = accessTable
  .trim()
  .split('\n')
  .map((line) => line.split(/,? +/))
const invoice = { description: 'Locks', amount: 700, currency: 'GBP', due: '2020-01-31' }

let checkout
let client
let serial = 0
/** A private company of this test's own, which `owner` owns and `clerk` works for. */
let slug
let company
let number
let file

function tokenOf(sub, expires = '1h') {
  return new SignJWT({ sub, aud: 'dunder-invoicing' })
    .setProtectedHeader({ alg: 'HS256' })
    .setExpirationTime(expires)
    .sign(new TextEncoder().encode(secrets.JWT_SECRET))
}

const bearerOf = async (user, expires) => ({
  Authorization: `Bearer ${await tokenOf(user, expires)}`,
})

// Each request has an address of its own, to stay clear of the rate limit.
const request = (path, init) =>
  client.request(path, { ip: `10.0.${++serial >> 8}.${serial & 255}`, ...init })

const send = async (user, method, path, json) =>
  request(path, { method, json, headers: user ? await bearerOf(user) : {} })

/** The status, and the error's code or else the data. */
async function answer(sent) {
  const response = await sent
  const data = response.status === 204 ? undefined : await response.json()
  return [response.status, data?.errors ?? data?.code ?? data]
}

const detailsOf = (slug) => ({ slug, name: `Name of ${slug}`, email: `a@${slug}.example.com` })

async function addCompany(slug, more) {
  const path = `/companies/${slug}`
  const number = slug.toUpperCase()
  await send('owner', 'POST', '/companies', { ...detailsOf(slug), ...more })
  await send('owner', 'POST', `${path}/invoices`, { ...invoice, number })
  const body = new FormData()
  body.set('file', new File(['the terms'], 'terms.txt'))
  const headers = await bearerOf('owner')
  const added = await request(`${path}/invoices/${number}/attachments`, {
    method: 'POST',
    headers,
    body,
  })
  return { company: path, number, file: added.headers.get('Location') }
}

function pay(number) {
  const payment = {
    id: number,
    amount_received: 700,
    currency: 'gbp',
    metadata: { invoice: number },
  }
  return request(
    '/webhooks/stripe',
    stripeDelivery(`evt_${serial}`, payment, secrets.STRIPE_WEBHOOK_SECRET),
  )
}

beforeAll(async () => {
  checkout = freshCheckout()
  await checkout.shell('npm run --silent dunder -- build')
  const DATA_DIR = join(checkout.root, '.data')
  migrate(DATA_DIR).close()
  const { default: app } = await import(join(checkout.root, 'app/main.ts'))
  client = testApp(app, { env: { ...secrets, DATA_DIR } })
})
afterAll(() => checkout?.remove())

beforeEach(async () => {
  slug = `vault-${serial}`
  ;({ company, number, file } = await addCompany(slug, { private: true }))
  await send('owner', 'PUT', `${company}/members/clerk`, { role: 'clerk' })
})

describe('app/access.txt', () => {
  it('is what `npm run --silent dunder -- check --access` prints', async () => {
    expect(accessTable).toBe(await checkout.shell('npm run --silent dunder -- check --access'))
  })

  // `visible` satisfies requireGuards for every route below it, and lets anyone into a public company.
  it('has no write to a company that a caller without a name may make', () => {
    const writes = routes.filter(
      ([method, path]) => method !== 'GET' && path.startsWith('/companies'),
    )
    expect(
      writes.filter((line) => !line.includes('bearer') && !line.includes('signed-in')),
    ).toEqual([])
  })
})

describe('a private company', () => {
  it.each([
    ['no token', async () => ({})],
    ["a stranger's token", () => bearerOf('stranger')],
    [
      "a stranger's browser",
      async () => ({ Accept: 'text/html', Cookie: `session=${await tokenOf('stranger')}` }),
    ],
    ["its owner's expired token", () => bearerOf('owner', 1)],
    [
      "a stranger's token in its owner's browser",
      async () => ({
        ...(await bearerOf('stranger')),
        Cookie: `session=${await tokenOf('owner')}`,
      }),
    ],
  ])('answers %s on every route as a missing company does', async (_, credentials) => {
    const headers = await credentials()
    const seen = async (method, path) => {
      const response = await request(path, { method, headers })
      const kept = [...response.headers].filter(([name]) => !name.includes('ratelimit'))
      return { status: response.status, headers: kept, body: await response.text() }
    }
    const below = routes.filter(([, path]) => path.startsWith('/companies/__'))
    expect(below.length).toBeGreaterThan(10)
    for (const [method, pattern] of below) {
      const rest = pattern
        .replace('/companies/__', '')
        .replace('__number', number)
        .replace('__name', 'terms.txt')
        .replace('__user', 'clerk')
      for (const query of ['', '?page=0&after=x', '?member=owner&signature=x', '?api=1']) {
        const hidden = await seen(method, company + rest + query)
        expect(hidden.status, `${method} ${pattern}`).toBe(404)
        expect(hidden).toEqual(await seen(method, `/companies/missing${rest}${query}`))
      }
      for (const other of ['HEAD', 'OPTIONS', 'PATCH']) {
        expect(await seen(other, company + rest)).toEqual(
          await seen(other, `/companies/missing${rest}`),
        )
      }
    }
  })

  it('is read and written by a clerk, and no shared cache may keep it', async () => {
    for (const path of ['/companies', company, `${company}/invoices`, `${company}/ledger`, file]) {
      const { status, headers } = await send('clerk', 'GET', path)
      expect([path, status, headers.get('Cache-Control')]).toEqual([
        path,
        200,
        expect.stringMatching(/^private, no-/),
      ])
    }
    const changed = { ...detailsOf(slug), name: 'Changed' }
    expect(await answer(send('clerk', 'PUT', company, { ...changed, private: false }))).toEqual([
      200,
      { ...changed, private: true },
    ])
    expect(
      (await send('clerk', 'POST', `${company}/invoices`, { ...invoice, number: `${number}-2` }))
        .status,
    ).toBe(201)
  })

  it("takes no write to the API on the strength of a member's cookie", async () => {
    const headers = { Cookie: `session=${await tokenOf('owner')}` }
    const write = request(`${company}/members/stranger`, {
      method: 'PUT',
      headers,
      json: { role: 'owner' },
    })
    expect(await answer(write)).toEqual([401, 'token_missing'])
  })

  it('is listed for its members only, and is in no report', async () => {
    await addCompany('reported')
    const listed = async (user) => (await (await send(user, 'GET', '/companies')).json()).companies
    expect(await listed('clerk')).toContainEqual({ ...detailsOf(slug), private: true })
    expect(JSON.stringify([await listed('stranger'), await listed()])).not.toContain('vault')

    // The owner's visit is the one that fills the cache.
    const headers = { Cookie: `session=${await tokenOf('owner')}` }
    for (const path of ['/reports', '/reports.html']) {
      const page = await (await request(path, { headers })).text()
      expect([page.includes('Name of reported'), page.includes('vault')]).toEqual([true, false])
    }
  })

  it('lends a file by a link, only while the maker of the link is a member', async () => {
    const { url } = await (await send('clerk', 'POST', `${file}/link`)).json()
    const hidden = [404, 'company_not_found']
    expect(await (await request(url)).text()).toBe('the terms')
    expect(await answer(request(url.replace('member=clerk', 'member=owner')))).toEqual(hidden)
    expect(await answer(request(company + new URL(url).search))).toEqual(hidden)
    expect(await answer(request(url.replace('?', '/link?'), { method: 'POST' }))).toEqual(hidden)
    await send('owner', 'DELETE', `${company}/members/clerk`)
    expect(await answer(request(url))).toEqual(hidden)
  })

  it('sends no payment down the open stream of a member who is removed, and then ends it', async () => {
    const follow = async (user) => eventsOf(await send(user, 'GET', `${company}/payments`))
    const [kept, removed] = [await follow('owner'), await follow('clerk')]
    await send('owner', 'DELETE', `${company}/members/clerk`)
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
    onTestFinished(() => void vi.useRealTimers())
    await pay(number)
    await pay(number)
    const namesIn = async (stream) => {
      const message = await stream.next()
      return message ? [message.event, ...(await namesIn(stream))] : []
    }
    let names
    Promise.all([namesIn(kept), namesIn(removed)]).then((all) => {
      names = all
    })
    while (!names) await vi.advanceTimersByTimeAsync(1000)
    expect(names).toEqual([['ready', 'paid'], ['ready']])
  })

  it('holds its slug, address and invoice numbers, and a refusal names no holder', async () => {
    expect(
      await answer(send('stranger', 'POST', '/companies', { ...detailsOf(slug), private: true })),
    ).toEqual([422, { slug: ['slug is already taken'], email: ['email is already taken'] }])
    const { company: other } = await addCompany('neighbour')
    expect(
      await answer(send('stranger', 'POST', `${other}/invoices`, { ...invoice, number })),
    ).toEqual([422, { number: ['number is already taken'] }])
  })

  it('is not made public by a flag that is neither true nor false', async () => {
    const unclear = { ...detailsOf('unclear'), private: 'please' }
    expect(await answer(send('owner', 'POST', '/companies', unclear))).toEqual([
      422,
      { private: [expect.any(String)] },
    ])
  })
})

describe('members', () => {
  const set = (by, user, role) =>
    answer(send(by, 'PUT', `${company}/members/${encodeURIComponent(user)}`, { role }))
  const remove = (by, user) => answer(send(by, 'DELETE', `${company}/members/${user}`))

  it('are listed to a clerk, and changed only by an owner', async () => {
    const members = [
      { user: 'clerk', role: 'clerk' },
      { user: 'owner', role: 'owner' },
    ]
    expect(await set('clerk', 'clerk', 'owner')).toEqual([403, 'owner_required'])
    expect(await remove('clerk', 'owner')).toEqual([403, 'owner_required'])
    expect(await answer(send('clerk', 'GET', `${company}/members`))).toEqual([200, { members }])
    expect(await remove('owner', 'nobody')).toEqual([404, 'member_not_found'])
  })

  it('always include an owner', async () => {
    expect(await set('owner', 'owner', 'clerk')).toEqual([409, 'last_owner'])
    expect(await remove('owner', 'owner')).toEqual([409, 'last_owner'])
    expect((await set('owner', 'owner', 'owner'))[0]).toBe(200)
    await set('owner', 'clerk', 'owner')
    const steppedDown = await Promise.all([
      set('owner', 'owner', 'clerk'),
      set('clerk', 'clerk', 'clerk'),
    ])
    expect(steppedDown.map(([status]) => status).sort()).toEqual([200, 409])
  })

  it.each(['auth0|a b', 'https://id.example/ada', '100%', 'é'.repeat(200)])(
    'may be named %.24s',
    async (user) => {
      expect(await set('owner', user, 'clerk')).toEqual([200, { user, role: 'clerk' }])
      const { url } = await (await send(user, 'POST', `${file}/link`)).json()
      expect((await request(url)).status).toBe(200)
    },
  )

  it('need a known role, and a name within the limit', async () => {
    const [status, errors] = await set('owner', 'n'.repeat(201), 'admin')
    expect([status, Object.keys(errors)]).toEqual([422, ['user', 'role']])
  })
})

describe('a public company', () => {
  it('is open to any token, has no members, and cannot be taken private', async () => {
    const { company, file } = await addCompany('open', { private: false })
    const details = detailsOf('open')
    expect(await answer(request(company, { headers: await bearerOf('owner', 1) }))).toEqual([
      200,
      details,
    ])
    expect(await answer(send('stranger', 'PUT', company, { ...details, private: true }))).toEqual([
      200,
      details,
    ])
    expect(
      await answer(send('owner', 'PUT', `${company}/members/owner`, { role: 'owner' })),
    ).toEqual([404, 'members_not_found'])
    const { url } = await (await send('stranger', 'POST', `${file}/link`)).json()
    expect([...new URL(url).searchParams.keys()]).toEqual(['signature'])
  })

  it('is listed whatever address the rules accepted', async () => {
    const odd = { ...detailsOf('odd'), email: 'a!b=c@odd.example.com' }
    await send('owner', 'POST', '/companies', odd)
    expect((await (await request('/companies')).json()).companies).toContainEqual(odd)
  })
})
