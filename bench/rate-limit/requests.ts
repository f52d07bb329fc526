// Requests a second through a limiter on its memory store, with each side's default headers.
import assert from 'node:assert/strict'
import { createApp, HttpController } from 'dunder'
import { rateLimit } from 'dunder/rate-limit'
import { Hono, type MiddlewareHandler } from 'hono'
import { rateLimiter } from 'hono-rate-limiter'
import { compare, type Operation, report } from '../measure.ts'

interface Connection {
  remoteAddr: { hostname: string }
}

interface Server {
  fetch(request: Request, connection: Connection): Response | Promise<Response>
}

function dunder(use: MiddlewareHandler[]): ReturnType<typeof createApp> {
  class Home extends HttpController {
    static use = use
    get(): object {
      return { ok: true }
    }
  }
  const controller = { file: 'routes/index.ts', load: async () => ({ default: Home }) }
  return createApp({ routes: { root: { name: '', controller } } })
}

function hono(limit: number): Server {
  type Env = { Bindings: Connection }
  const keyGenerator = (c: { env: Connection }): string => c.env.remoteAddr.hostname
  return new Hono<Env>()
    .use(rateLimiter<Env>({ windowMs: 600_000, limit, keyGenerator }))
    .get('/', (c) => c.json({ ok: true }))
}

const mounts: Record<string, (limit: number) => Server> = {
  'static use': (limit) => dunder([rateLimit({ limit, window: 600 })]),
  'app.use': (limit) => dunder([]).use(rateLimit({ limit, window: 600 })),
}

const request = new Request('http://localhost/')
const clients = Array.from({ length: 1000 }, (_, index) => ({
  remoteAddr: { hostname: `10.0.${index >> 8}.${index & 255}` },
}))

const sendTo =
  (server: Server): Operation =>
  (turn) =>
    server.fetch(request, clients[turn % clients.length] as Connection)

for (const make of [...Object.values(mounts), hono]) {
  const send = sendTo(make(2))
  const answers: string[] = []
  for (const client of [0, 0, 0, 1]) {
    const response = (await send(client)) as Response
    answers.push(response.ok ? await response.text() : `${response.status}`)
  }
  assert.deepEqual(answers, ['{"ok":true}', '{"ok":true}', '429', '{"ok":true}'])
}

for (const [outcome, limit] of Object.entries({ allowed: 1e9, refused: 1 })) {
  for (const [mount, make] of Object.entries(mounts)) {
    const rates = await compare({
      dunder: sendTo(make(limit)),
      'hono-rate-limiter': sendTo(hono(limit)),
    })
    report(`${mount}, 1,000 clients, ${outcome}`, rates)
  }
}

// A refusal that equals the last one is not written again. Here no two in a row are equal, as when
// the clients of a flood began at different times.
const staggered = [dunder([rateLimit({ limit: 1, window: 600 })]), hono(1)].map(sendTo)
for (const half of [0, 1]) {
  for (let turn = half; turn < clients.length; turn += 2) {
    for (const send of staggered) await send(turn)
  }
  await new Promise((resolve) => setTimeout(resolve, 1100))
}
const [own, peer] = staggered as [Operation, Operation]
report(
  'static use, refused, each unlike the last',
  await compare({ dunder: own, 'hono-rate-limiter': peer }),
)

// The peer's store runs a timer that Deno would wait for.
process.exit()
