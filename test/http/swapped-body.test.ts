import { HttpController } from 'dunder'
import { expect, it } from 'vitest'
import { appOf } from '../support/app.ts'

it('gives the handler the body that middleware swapped in after reading the first', async () => {
  class Echo extends HttpController {
    static use = [
      async (c, next) => {
        const { name } = await c.req.json()
        c.req.raw = new Request(c.req.url, {
          method: 'POST',
          headers: c.req.raw.headers,
          body: JSON.stringify({ name: name.trim() }),
        })
        await next()
      },
    ]
    post() {
      return this.request.all()
    }
  }
  const init = {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: '{"name":" Ada "}',
  }
  expect(await (await appOf({ '/': Echo }).request('/', init)).json()).toEqual({ name: 'Ada' })
})
