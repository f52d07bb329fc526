// The same random app is built on `new Hono()` and on Dunder. This file also runs on Hono 4.
import { HttpController } from 'dunder'
import fc from 'fast-check'
import { Hono } from 'hono'
import { describe, expect, it } from 'vitest'
import { appOf } from '../support/app.ts'

const segment = fc.constantFrom('a', 'b', ':id', ':org-id', ':n{[0-9]+}', '*')
const ending = fc.constantFrom('', '', '', '/*', '/:last?', '/:rest{.+}')
const patternOf = (segments, end = '') => `/${segments.join('/')}${end}`.replace('//', '/')
const pattern = fc
  .tuple(fc.array(segment, { maxLength: 2 }), ending)
  .map((parts) => patternOf(...parts))
const prefix = fc.constantFrom('/', '/a', '/b/:id', '/:org-id')

const handler = fc.record({
  method: fc.constantFrom('use', 'use', 'get', 'post', 'all'),
  pattern,
  does: fc.constantFrom('pass', 'pass', 'pass', 'answer', 'answer', 'replace', 'throw'),
})
const handlers = fc.array(handler, { maxLength: 3 })
const addition = fc.oneof(
  { weight: 4, arbitrary: handler },
  { weight: 1, arbitrary: fc.record({ route: prefix, handlers, catches: fc.boolean() }) },
  { weight: 1, arbitrary: fc.record({ basePath: prefix, handlers }) },
)
const path = fc.array(fc.constantFrom('a', 'b', '7', 'x%20y'), { maxLength: 4 }).map(patternOf)
const request = fc.record({ method: fc.constantFrom('GET', 'GET', 'POST', 'HEAD'), path })

function handlerOf(name, does, ran) {
  const note = (c) => ran.push(`${name} ${JSON.stringify(c.req.param())}`)
  if (does === 'answer') return (c) => note(c) && c.text(name, 201)
  return async (c, next) => {
    note(c)
    c.header('X-Before', name, { append: true })
    if (does === 'throw') throw new Error(name)
    await next()
    ran.push(`${name} saw ${c.res.status}`)
    c.header('X-After', name, { append: true })
    if (does === 'replace') c.res = new Response(name, { status: 202 })
  }
}

function build(app, additions, ran, name = '') {
  for (const [index, each] of additions.entries()) {
    const own = `${name}${index}`
    if (each.basePath) build(app.basePath(each.basePath), each.handlers, ran, `${own}.`)
    else if (each.route) {
      const sub = build(new Hono(), each.handlers, ran, `${own}.`)
      if (each.catches) sub.onError((error, c) => c.text(`${own} caught ${error.message}`, 502))
      app.route(each.route, sub)
    } else app[each.method](each.pattern, handlerOf(own, each.does, ran))
  }
  return app
}

async function outcomes(app, additions, requests) {
  const ran = []
  app.notFound((c) => c.text('missing', 404))
  app.onError((error, c) => c.text(`caught ${error.message}`, 500))
  build(app, additions, ran)
  const all = []
  for (const { method, path } of requests) {
    // Hono's router gives up on a few patterns. It must do so in both apps.
    const response = await Promise.try(() => app.request(path, { method })).catch(() => {})
    if (!response) return [...all, 'gave up']
    const headers = ['X-Before', 'X-After'].map((name) => response.headers.get(name))
    all.push({ status: response.status, body: await response.text(), headers, ran: ran.splice(0) })
  }
  return all
}

const additions = fc.array(addition, { minLength: 1, maxLength: 6 })
const quiet = { log() {} }

describe('a random app', () => {
  it('gives the answers of new Hono(), and runs the same middleware in the same order', async () => {
    const requests = fc.array(request, { minLength: 8, maxLength: 8 })
    const property = fc.asyncProperty(additions, requests, async (...given) => {
      expect(await outcomes(appOf({}, quiet), ...given)).toEqual(
        await outcomes(new Hono(), ...given),
      )
    })
    await fc.assert(property, { seed: 13, numRuns: 400 })
  })

  it('lets no spelling of a path reach a file route past a guard that its own spelling meets', async () => {
    class Secret extends HttpController {
      get() {
        return 'SECRET'
      }
      post() {
        return 'SECRET'
      }
    }
    const guardPattern = fc.oneof(pattern, fc.constantFrom('/a/', '/a/b/', '/a/:id/'))
    const spellings = fc.constantFrom(
      (path) => `${path}/`,
      (path) => `${path}//`,
      (path) => path.toUpperCase(),
      (path) => path.replace('a', '%61'),
      (path) => path.replaceAll('/', '//'),
    )
    const target = fc.constantFrom('/a', '/a/b', '/a/7', '/b/7/a')
    const method = fc.constantFrom('GET', 'POST')
    const property = fc.asyncProperty(
      guardPattern,
      target,
      spellings,
      method,
      async (at, path, spell, method) => {
        const app = appOf({ '/a': Secret, '/a/b': Secret, '/a/__': Secret, '/b/__/a': Secret })
        app.use(at, async (c, _next) => c.text('no', 403))
        const statusOf = async (path) =>
          (await app.request(`http://localhost${path}`, { method })).status
        if ((await statusOf(path)) === 403) expect(await statusOf(spell(path))).not.toBe(200)
      },
    )
    await fc.assert(property, { seed: 13, numRuns: 600 })
  })
})
