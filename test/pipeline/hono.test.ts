import { fromHono, pipeline } from 'dunder/pipeline'
import { Hono } from 'hono'
import { bearerAuth } from 'hono/bearer-auth'
import { cors } from 'hono/cors'
import { describe, expect, it } from 'vitest'

const url = 'https://shop.test/'
const hello = () => new Response('hello')

describe('Hono middleware as a step', () => {
  const serve = pipeline()
    .pipe([fromHono(cors()), fromHono(bearerAuth({ token: 'sesame' }))])
    .pipe((_request, _next, stop) => stop(hello()))

  it('wraps the steps after it', async () => {
    const response = await serve(new Request(url, { headers: { Authorization: 'Bearer sesame' } }))
    expect(await response.text()).toBe('hello')
    expect(response.headers.get('Access-Control-Allow-Origin')).toBe('*')
  })

  it('answers by itself, by returning or by throwing', async () => {
    expect((await serve(new Request(url, { method: 'OPTIONS' }))).status).toBe(204)
    const refusal = await serve(new Request(url))
    expect(refusal.status).toBe(401)
    expect(refusal.headers.get('Access-Control-Allow-Origin')).toBe('*')
  })

  it('shares one Hono context within a run, and none between runs', async () => {
    const count = fromHono((c, next) => {
      c.set('count', (c.get('count') ?? 0) + 1)
      return next()
    })
    const counted = pipeline().pipe([count, count, fromHono(async (c) => c.text(`${c.var.count}`))])
    const request = new Request(url)
    const responses = await counted.each([request, request])
    expect(await Promise.all(responses.map((response) => response.text()))).toEqual(['2', '2'])
  })

  it.each([
    [pipeline().pipe(fromHono(cors())), 'text', 'Hono middleware cors must be given a Request'],
    [pipeline().pipe(fromHono(cors())), new Request(url), 'must end with a Response'],
    [pipeline().pipe(fromHono(async () => {})), new Request(url), 'neither answered nor awaited'],
  ])('refuses a mistake (%#)', async (built, input, message) => {
    await expect(built(input)).rejects.toThrow(message)
  })
})

describe('asMiddleware', () => {
  const appWith = (built, before = (_c, next) => next()) =>
    new Hono()
      .use(before, built.asMiddleware())
      .all('/', async (c) => c.text(`got ${await c.req.text()}`, 200, { ETag: '"route"' }))
      .onError((error, c) => c.text(error.message, 500))
  const textOf = async (app, init) => (await app.request('/', init)).text()

  it('goes on with a request that a step stopped with or catch returned', async () => {
    const stopping = pipeline().pipe((_request, _next, stop) => stop())
    expect(await textOf(appWith(stopping.map(hello)))).toBe('got ')
    expect(await textOf(appWith(pipeline().pipe(fromHono(cors())).pipe(stopping)))).toBe('got ')
    const failing = pipeline().map(() => JSON.parse('{'))
    expect(await textOf(appWith(failing.catch((_error, request) => request)))).toBe('got ')
  })

  it('keeps earlier headers on a replaced response, and drops those of the old one', async () => {
    const replace = pipeline().pipe(async (_request, next) => {
      await next()
      return hello()
    })
    const response = await appWith(replace, cors()).request('/')
    expect(await response.text()).toBe('hello')
    expect(response.headers.get('Access-Control-Allow-Origin')).toBe('*')
    expect(response.headers.get('ETag')).toBeNull()
  })

  it('gives the handler a new body even after Hono has read the old one', async () => {
    const read = async (c, next) => {
      await c.req.text()
      await next()
    }
    const swap = pipeline().map(() => new Request(url, { method: 'POST', body: 'new' }))
    expect(await textOf(appWith(swap, read), { method: 'POST', body: 'old' })).toBe('got new')
  })

  it('keeps concurrent requests apart when they share a context object', async () => {
    const shared = { greeting: 'hi' }
    const bothIn = Promise.withResolvers()
    let waiting = 0
    const greet = pipeline()
      .withContext(shared)
      .pipe(async (_request, _next, _stop, context) => {
        if (++waiting === 2) bothIn.resolve()
        await bothIn.promise
        return new Response(`${context.greeting}, ${await (await context.handler()).text()}`)
      })
    const app = appWith(greet)
    const texts = ['a', 'b'].map((body) => textOf(app, { method: 'POST', body }))
    expect(await Promise.all(texts)).toEqual(['hi, got a', 'hi, got b'])
    expect(shared).toEqual({ greeting: 'hi' })
  })

  it('fails closed on any other result, and on a second call of the handler', async () => {
    expect(await textOf(appWith(pipeline().map(() => false)))).toBe(
      'A pipeline used as middleware must end with a Request or a Response',
    )
    const twice = pipeline().pipe(async (_request, next) => (await next()) && next())
    expect(await textOf(appWith(twice))).toBe(
      'The pipeline reached the next handler twice in one request',
    )
  })
})
