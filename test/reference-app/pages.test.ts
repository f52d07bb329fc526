import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { hasBrowser, launchBrowser, screenshot } from '../support/browser.ts'
import { runtimes } from '../support/server.ts'
import { brokenRoute, freshCheckout, startCommands } from './checkout.ts'

// The pages are the same everywhere, and served.test.ts has each runtime render them.
const [runtime] = runtimes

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

  async function signedIn() {
    const page = await visit('/companies/acme/ledger')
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

  it.each(['/', '/companies/acme/ledger', '/reports', '/sign-in'])(
    'fits %s on a phone',
    async (path) => {
      const page = await visit(path, { viewport: { width: 375, height: 700 }, colorScheme: 'dark' })
      await screenshot(page, `phone${path.replaceAll('/', '-')}`)
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375)
    },
  )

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
