// Uses each entry point of the built package, and prints what came of it as JSON.
// node-20.test.ts runs it on Node 20, and holds the expected values.
import { mkdirSync, writeFileSync } from 'node:fs'
import { createApp, createServices, HttpController, token } from 'dunder'
import { createJwt } from 'dunder/auth'
import { createClient } from 'dunder/client'
import { createCloak, Detector, generateKey, jweEncryptor, redact } from 'dunder/cloak'
import { kvStore } from 'dunder/cloudflare'
import { defineCommands, runCommand } from 'dunder/command'
import { download } from 'dunder/download'
import { fileStore, localFile } from 'dunder/fs'
import { declaredRoutes } from 'dunder/generated'
import { secureHeaders } from 'dunder/headers'
import { openApiDocument } from 'dunder/openapi'
import { pipeline } from 'dunder/pipeline'
import { rateLimit } from 'dunder/rate-limit'
import { defineRoutes } from 'dunder/routing'
import { memoryStore } from 'dunder/store'
import { Task } from 'dunder/task'
import { testApp } from 'dunder/testing'
import { detectType, validator } from 'dunder/validation'
import { pageCache, view } from 'dunder/view'
import { generateSecret, handleWebhook, sendWebhook, standard } from 'dunder/webhook'

const source = (value) => ({ file: 'routes/index.ts', load: async () => ({ default: value }) })

/** An app whose one route answers GET and POST with `handle`. */
function appOf(handle, { input, use, manifest, ...options } = {}) {
  class Home extends HttpController {
    static input = input
    static use = use
    get(scope) {
      return handle(scope)
    }
    post(scope) {
      return handle(scope)
    }
  }
  const routes = { root: { name: '', controller: source(Home) }, ...manifest }
  return createApp({ routes, ...options })
}

const textOf = async (app, init) => (await testApp(app).request('/', init)).text()
const echo = () => appOf(({ request }) => request.body())

async function roundTrip(store) {
  await store.set('greeting', 'hello', 60)
  return store.get('greeting')
}

const checks = {
  version: () => process.versions.node.split('.')[0],

  'a body with no Content-Length': () => textOf(echo(), { json: { a: 1 } }),

  async 'a body in many chunks'() {
    const body = new Blob(Array(100).fill('x'.repeat(3000))).stream()
    const app = appOf(async ({ request }) => [(await request.text()).length])
    return textOf(app, { method: 'POST', body })
  },

  'an upload'() {
    const body = new FormData()
    body.set('scan', new File(['%PDF-1.7'], 'scan.png'))
    const app = appOf(async ({ request }) => detectType((await request.files('scan'))[0]))
    return textOf(app, { method: 'POST', body })
  },

  async services() {
    const Connection = token('Connection')
    const events = []
    const factory = () => ({ [Symbol.asyncDispose]: async () => events.push('closed') })
    const services = createServices().bind(Connection, { factory })
    const { request, settled } = testApp(appOf(({ inject }) => inject(Connection), { services }))
    await request('/')
    await settled()
    return events
  },

  async auth() {
    const jwt = createJwt({ secret: generateKey(), issuer: 'shop', audience: 'shop' })
    return (await jwt.verify(await jwt.issue({ sub: 'ada' }))).sub
  },

  async client() {
    const api = createClient('http://localhost', { fetch: testApp(echo()).request })
    return (await api.post('/', { body: { a: 1 } })).data
  },

  async cloak() {
    const encryptor = jweEncryptor(generateKey())
    const { cloak, uncloak } = createCloak({ detectors: Detector.all(), encryptor })
    return [redact('Ring 202-555-0143'), await uncloak(await cloak('ada@example.com'))]
  },

  cloudflare() {
    const values = new Map()
    const put = async (key, value) => void values.set(key, value)
    return roundTrip(kvStore({ put, get: async (key) => values.get(key) ?? null }))
  },

  async command() {
    const definitions = defineCommands((cli) => {
      cli.group('say', (say) =>
        say.command('word/{word}', ({ params, print }) => print(params.word)),
      )
    })
    const commands = { definitions: source(definitions), controllers: {}, modules: {} }
    const lines = []
    const stdout = (text) => void lines.push(text.trim())
    const app = appOf(() => {}, { manifest: { commands } })
    return [await runCommand(app, 'say word hello', { stdout }), lines]
  },

  download() {
    mkdirSync('storage', { recursive: true })
    writeFileSync('storage/digits.txt', '0123456789')
    const app = appOf(({ request }) => download(request, localFile('storage', 'digits.txt')))
    return textOf(app, { headers: { Range: 'bytes=2-4' } })
  },

  fs: () => roundTrip(fileStore('store')),

  async headers() {
    const { headers } = await appOf(() => 'ok', { use: [secureHeaders()] }).request('/')
    return headers.get('X-Content-Type-Options')
  },

  async openapi() {
    const { paths } = await openApiDocument(echo())
    return Object.keys(paths['/'])
  },

  pipeline: () =>
    pipeline()
      .pipe(async (cents, next) => next(cents * 2))
      .run(21),

  async 'rate-limit'() {
    const use = [rateLimit({ store: memoryStore(), limit: 1, window: 3600 })]
    const { request } = testApp(appOf(() => 'ok', { use }))
    return [(await request('/')).status, (await request('/')).status]
  },

  async routing() {
    const group = defineRoutes((router) => router.get('/users/{id:int}', ({ params }) => params))
    const root = { name: '', groups: [source(group)] }
    const groups = declaredRoutes({ root, controllers: {}, modules: {}, names: {} })
    return (await createApp({ routes: { root: { name: '' }, groups } }).request('/users/7')).json()
  },

  store: () => roundTrip(memoryStore()),

  task: () => textOf(appOf(() => Task.try(async () => 'done'))),

  async validation() {
    const { data } = await validator({ age: 'required|integer' }).validate({ age: '36' })
    return data
  },

  async view() {
    let renders = 0
    const app = appOf(() => view('home'), {
      input: { get: { cache: {} } },
      cache: pageCache({ store: memoryStore() }),
      manifest: { views: { home: source(() => `Render ${++renders}`) } },
    })
    const { request, settled } = testApp(app)
    await (await request('/')).text()
    await settled()
    return (await request('/')).text()
  },

  async webhook() {
    const options = { scheme: standard, secret: generateSecret() }
    const events = []
    const fetch = (request) =>
      handleWebhook(request, options, ({ event }) => void events.push(event))
    const { ok } = await sendWebhook('https://shop.example/', { ...options, fetch, event: 'paid' })
    return [ok, events]
  },
}

const results = {}
for (const [name, check] of Object.entries(checks)) {
  try {
    results[name] = await check()
  } catch (error) {
    results[name] = error.stack
  }
}
console.log(JSON.stringify(results))
