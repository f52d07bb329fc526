import { readdirSync, rmSync } from 'node:fs'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { hasBrowser, launchBrowser, screenshot } from '../support/browser.ts'
import { eventually, exampleOf, jsonRequest } from './example.ts'

const example = exampleOf('vite', {
  'web/mistakes.ts': `import { createClient } from 'dunder/client'
    import type { Api } from '../routes.gen.ts'
    const api = createClient<Api>()
    // @ts-expect-error There is no such route.
    await api.get('/api/product')
    // @ts-expect-error The quantity is a number.
    await api.post('/api/products/__sku/quote', { params: { sku: 'a' }, body: { quantity: '1' } })
    const products = await api.get('/api/products')
    // @ts-expect-error The cost is not sent.
    if (products.ok) products.data[0].cost`,
  'routes/web.routes.ts': `import { decorators, defineRoutes } from 'dunder/routing'
    export default defineRoutes(decorators())`,
  'app/controllers/Shop.ts': `import { HttpController } from 'dunder'
    import { Route } from 'dunder/routing'
    export default class Shop extends HttpController {
      @Route('/api/hours', { public: true })
      hours() { return 'Nine to five' }
    }`,
})
const listenOn = (port) => ({ args: ['--host=127.0.0.1', `--port=${port}`, '--strictPort'] })

describe.each(['start', 'preview'])('npm run %s', (script) => {
  let server
  const text = async (path) => (await server.fetch(path)).text()
  beforeAll(async () => {
    rmSync(example.at('routes.gen.ts'), { force: true })
    if (script === 'preview') await example.run('build')
    server = await example.serve(script, listenOn)
  })
  afterAll(() => server?.stop())

  it('serves the API from the Worker, and the page everywhere else', async () => {
    expect(JSON.parse(await text('/api/products'))).toEqual([
      { sku: 'pen', name: 'Pen' },
      { sku: 'ink', name: 'Ink' },
    ])
    const quote = jsonRequest('POST', { quantity: 1 })
    expect((await server.fetch('/api/products/cap/quote', quote)).status).toBe(404)
    expect(await text('/api/hours')).toBe('Nine to five')
    expect(await text('/some/page')).toContain('<h1>Get a quote</h1>')
  })

  it.runIf(hasBrowser())('shows a quote and a refusal in a browser', async () => {
    const browser = await launchBrowser()
    onTestFinished(() => browser.close())
    const page = await browser.newPage()
    await page.goto(server.url)
    await page.getByLabel('Product').selectOption('ink')
    for (const [quantity, answer] of [
      ['3', '$36.00'],
      ['0', 'Order at least one'],
    ]) {
      await page.getByLabel('Quantity').fill(quantity)
      await page.getByRole('button').click()
      await eventually(async () => expect(await page.textContent('output')).toBe(answer))
    }
    await screenshot(page, `vite-${script}`)
  })

  if (script === 'start') {
    it('serves a route as soon as it is added, until it is deleted', async () => {
      // No other file imports dunder/headers, so Vite has to bundle its dependencies again.
      const route = `import { HttpController } from 'dunder'
        import { secureHeaders } from 'dunder/headers'
        export default class extends HttpController {
          static use = [secureHeaders()]
          static input = { get: { public: true } }
          get() { return 'Added' }
        }`
      example.write('routes/api/added.ts', route)
      await eventually(async () => expect(await text('/api/added')).toBe('Added'))
      rmSync(example.at('routes/api/added.ts'))
      await eventually(async () => expect((await server.fetch('/api/added')).status).toBe(404))
    })
  } else {
    it("keeps the server's code out of the browser's bundle", () => {
      const assets = readdirSync(example.at('dist/client/assets'))
      const code = assets.map((name) => example.read(`dist/client/assets/${name}`)).join()
      expect(code).toContain('/api/products')
      expect(code).not.toMatch(/No such product|Order at least one|\bcost\b/)
    })
  }
})

it("passes its own checks, which hold the client's calls to the routes", async () => {
  expect(await example.run('check')).toBe('3 routes, no mistakes\n')
})

it('passes its own tests, with no manifest to start from', async () => {
  rmSync(example.at('routes.gen.ts'), { force: true })
  expect(await example.run('test')).toMatch(/Tests +1 passed/)
})
