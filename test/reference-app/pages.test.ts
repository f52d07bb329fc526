import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { hasBrowser, launchBrowser, screenshot } from '../support/browser.ts'
import { runtimes } from '../support/server.ts'
import { brokenRoute, freshCheckout, startCommands, stripeDelivery } from './checkout.ts'

// The pages are the same everywhere, and served.test.ts has each runtime render them.
const [runtime] = runtimes

/** Runs in the page. Lists the text that passes the edge of the window or of a box around it. */
function textCutOff() {
  const cut = []
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT)
  while (walker.nextNode()) {
    const range = document.createRange()
    range.selectNode(walker.currentNode)
    const { left, right, width } = range.getBoundingClientRect()
    for (let box = walker.currentNode.parentElement; box && width; box = box.parentElement) {
      const edges = box.getBoundingClientRect()
      if (left < edges.left - 1 || right > edges.right + 1)
        cut.push(`${range} in <${box.localName}>`)
    }
  }
  return cut
}

describe.runIf(hasBrowser())(`the reference app's pages in Chromium, on ${runtime}`, () => {
  let checkout
  let server
  let browser
  let token

  beforeAll(async () => {
    checkout = freshCheckout({ ...brokenRoute, '.dev.vars': 'DUNDER_DEBUG=true' })
    server = await checkout.serve(startCommands[runtime])
    token = await checkout.shell('npm run --silent dunder -- run --runtime bun token --user clerk')
    browser = await launchBrowser()

    const headers = { Authorization: `Bearer ${token.trim()}` }
    const add = async (path, fields) => {
      const response = await server.fetch(path, {
        method: 'POST',
        headers,
        body: new URLSearchParams(fields),
      })
      expect(response.status).toBe(201)
    }
    await add('/companies', {
      slug: 'secret',
      name: 'Secret',
      email: 'a@example.com',
      private: true,
    })
    // Every value is at its limit, in the widest letter and with nowhere to break a line.
    const wide = (length) => 'W'.repeat(length)
    await add('/companies', { slug: 'longest', name: wide(100), email: `${wide(64)}@example.com` })
    const sum = { amount: 99_999_999, currency: 'USD', due: '2020-01-31' }
    await add('/companies/longest/invoices', { number: wide(20), description: wide(200), ...sum })
  })
  afterAll(() => Promise.all([browser?.close(), checkout?.remove()]))

  async function visit(path, options = {}) {
    const viewport = { width: 1100, height: 700 }
    const page = await browser.newPage({ baseURL: server.url, viewport, ...options })
    onTestFinished(() => page.close())
    await page.goto(path)
    return page
  }

  async function submit(page, name) {
    await Promise.all([page.waitForEvent('load'), page.getByRole('button', { name }).click()])
  }

  async function signedIn(options) {
    const page = await visit('/companies/acme/ledger', options)
    await page.getByRole('link', { name: 'Sign in' }).click()
    await page.getByLabel('Token').fill(token)
    await submit(page, 'Sign in')
    return page
  }

  it('copies a line of the home page', async () => {
    const page = await visit('/', { permissions: ['clipboard-read', 'clipboard-write'] })
    await screenshot(page, 'home')
    await page.getByRole('button', { name: 'Copy' }).first().click()
    await expect
      .poll(() => page.evaluate(() => navigator.clipboard.readText()), { timeout: 20_000 })
      .toBe(`curl -i ${server.url}/companies`)
  })

  it('signs in only with a valid token, and signs out', async () => {
    const stranger = await visit('/sign-in')
    await stranger.getByLabel('Token').fill('not-a-token')
    await submit(stranger, 'Sign in')
    await screenshot(stranger, 'sign-in')
    expect(await stranger.innerText('.error')).toBe('That token is not valid, or has expired')

    const page = await signedIn()
    expect(await page.innerText('form.source')).toBe('Signed in as clerk. Sign out')
    expect(await page.evaluate(() => document.cookie)).toBe('')
    await submit(page, 'Sign out')
    await page.goto('/companies/acme/ledger')
    expect(await page.locator('form').count()).toBe(0)
  })

  it("shows a form's errors beside what was typed, and then adds the invoice", async () => {
    const page = await signedIn()
    const description = '<b>Bolts</b> & "nuts"'
    await page.getByLabel('Number').fill('INV-1001')
    await page.getByLabel('Description').fill(description)
    await page.getByLabel('Amount').fill('19.999')
    await page.getByLabel('Currency').selectOption('USD')
    await submit(page, 'Add invoice')
    await screenshot(page, 'form-errors')
    expect(await page.locator('.error').allInnerTexts()).toEqual([
      'Number is already taken',
      'Due date is required',
      'Amount must be a number with at most 2 decimal places',
    ])
    expect(await page.getByLabel('Description').inputValue()).toBe(description)

    await page.getByLabel('Number').fill('INV-3001')
    await page.getByLabel('Due date').fill('2040-02-29')
    await page.getByLabel('Amount').fill('19.99')
    await submit(page, 'Add invoice')
    expect(await page.locator('tbody tr:first-child td').allInnerTexts()).toEqual([
      'INV-3001',
      description,
      '2040-02-29',
      'open',
      '$19.99',
    ])
  })

  it('leads from the report to a ledger', async () => {
    const page = await visit('/reports')
    await screenshot(page, 'report')
    await page.getByRole('link', { name: 'Sample Shipping Ltd' }).click()
    await page.waitForURL('/companies/sample/ledger')
    expect(await page.innerText('tbody')).toContain('£1,500.00')
  })

  it('shows a payment as it arrives', async () => {
    const page = await visit('/companies/acme/ledger')
    await page.getByText('Payments show here as they arrive.').waitFor()
    const row = page.getByRole('row', { name: 'INV-1003' })
    expect(await row.innerText()).toContain('open')
    const payment = {
      id: 'pi_1',
      amount_received: 4900,
      currency: 'eur',
      metadata: { invoice: 'INV-1003' },
    }
    const secret = checkout.secrets().STRIPE_WEBHOOK_SECRET
    await server.fetch('/webhooks/stripe', stripeDelivery('evt_1', payment, secret))
    await page.getByText('INV-1003 has been paid.').waitFor()
    await screenshot(page, 'payment')
    expect(await row.locator('.paid').innerText()).toBe('paid')
  })

  it("shows a private company's ledger, live, only once a member has signed in", async () => {
    const page = await visit('/companies/secret/ledger')
    expect(await page.innerText('h1')).toBe('404 Not Found')
    await page.goto('/sign-in?company=secret')
    await page.getByLabel('Token').fill(token)
    await submit(page, 'Sign in')
    await page.getByText('Payments show here as they arrive.').waitFor()
    expect(await page.innerText('h1')).toBe('Secret')
  })

  it('shows every operation of the API, with no script and no further request', async () => {
    const page = await visit('/', { javaScriptEnabled: false })
    const requested = []
    page.on('request', (request) => requested.push(request.url()))
    await page.getByRole('link', { name: 'API', exact: true }).click()
    await page.waitForURL('/docs')
    const { paths } = await (await server.fetch('/openapi.json')).json()
    expect(await page.locator('summary code').allInnerTexts()).toEqual(
      Object.entries(paths).flatMap(([path, methods]) =>
        Object.keys(methods).map((method) => `${method.toUpperCase()} ${path}`),
      ),
    )
    await page.getByText('Add an invoice').click()
    const operation = page.locator('details[open]')
    expect(await operation.innerText()).toMatch(
      /It needs a bearer token.*amount integer, at least 1, at most 99999999.*401 Credentials/s,
    )
    await operation.getByRole('link', { name: 'Invoice', exact: true }).click()
    expect(await page.innerText(':target')).toContain('status "open" or "overdue" or "paid"')
    expect(requested).toEqual([`${server.url}/docs`])
  })

  it.each([375, 1280])('cuts nothing off any page at %i pixels', async (width) => {
    const page = await signedIn({
      viewport: { width, height: 700 },
      colorScheme: width < 500 ? 'dark' : 'light',
    })
    const check = async (name) => {
      await screenshot(page, `${width}-${name.replace(/\W+/g, '-')}`)
      expect.soft(await page.evaluate(textCutOff), name).toEqual([])
      expect.soft(await page.evaluate(() => document.documentElement.scrollWidth), name).toBe(width)
    }
    const ledgers = ['placeholder', 'longest', 'secret', 'nobody', 'acme'].map(
      (slug) => `/companies/${slug}/ledger`,
    )
    for (const path of ['/', '/reports', '/sign-in', ...ledgers]) {
      await page.goto(path)
      await check(path)
    }
    await submit(page, 'Add invoice')
    await check('form errors')
    await page.goto('/docs')
    await check('docs')
    await page.$$eval('details', (all) => all.map((each) => each.toggleAttribute('open')))
    await check('docs opened')
  })

  it("shows a refusal in the site's layout", async () => {
    const page = await visit('/companies/nobody/ledger')
    await screenshot(page, 'not-found')
    expect(await page.innerText('main')).toMatch(/^404 Not Found\s+No such company/)
  })

  it('shows, in debug mode, the stack, the matched files and the chain that ran', async () => {
    const page = await visit('/companies/acme/broken')
    await screenshot(page, 'debug')
    const text = await page.innerText('body')
    expect(text).toMatch(/Error: Cannot write to billing@acme.example.com\s+at /)
    expect(text).toMatch(
      /acme is taken by \/companies\/__.*routes\/companies.ts middleware rateLimit.*routes\/companies\/__.ts enter\(\).*routes\/companies\/__\/broken.ts get\(\)/s,
    )
  })
})
