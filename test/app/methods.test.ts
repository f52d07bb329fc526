import { HttpController, text, UnauthorizedError } from 'dunder'
import { describe, expect, it } from 'vitest'
import { appOf } from '../support/app.ts'

const answering = (...names) => {
  class Route extends HttpController {}
  for (const name of names) Route.prototype[name] = () => text(name, { headers: { By: name } })
  return Route
}

const ask = async (Route, method) => {
  const response = await appOf({ '/a': Route }).request('/a', { method })
  const { status, headers } = response
  return { status, by: headers.get('By'), allow: headers.get('Allow'), body: await response.text() }
}

describe('methods', () => {
  const names = ['options', 'delete', 'patch', 'put', 'post', 'head', 'get']

  it.each(names)('sends each verb to its own method: %s', async (name) => {
    expect(await ask(answering(...names), name.toUpperCase())).toMatchObject({
      status: 200,
      by: name,
      body: name === 'head' ? '' : name,
    })
  })

  it('lists Allow in one order, however the class is written', async () => {
    expect((await ask(answering(...names), 'PURGE')).allow).toBe(
      'GET, HEAD, POST, PUT, PATCH, DELETE, OPTIONS',
    )
  })

  it('answers HEAD through get(), but not GET through head()', async () => {
    expect(await ask(answering('get'), 'HEAD')).toMatchObject({ status: 200, by: 'get', body: '' })
    expect(await ask(answering('head'), 'GET')).toMatchObject({ status: 405, allow: 'HEAD' })
    expect(await ask(answering('post'), 'HEAD')).toMatchObject({ status: 405, body: '' })
  })

  it.each(['ENTER', 'enter', 'HELPER', 'helper', 'constructor', 'ONCE', '__proto__', 'toString'])(
    'never dispatches %s',
    async (method) => {
      class Route extends answering('get', 'helper') {
        enter() {
          return text('entered')
        }
      }
      expect(await ask(Route, method)).toMatchObject({ status: 405, allow: 'GET, HEAD' })
    },
  )

  it('runs enter() before options(), but not before the default OPTIONS', async () => {
    const guarded = (...verbs) =>
      class extends answering(...verbs) {
        enter() {
          throw new UnauthorizedError()
        }
      }
    expect((await ask(guarded('post', 'options'), 'OPTIONS')).status).toBe(401)
    expect(await ask(guarded('post'), 'OPTIONS')).toMatchObject({ status: 204, allow: 'POST' })
  })

  it.each(['GET', 'POST', 'OPTIONS'])('answers %s with 404 where a file has no verb', async (m) => {
    expect((await ask(answering(), m)).status).toBe(404)
  })
})
