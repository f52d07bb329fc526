import { HttpController, html, json, redirect, text } from 'dunder'
import { html as markup } from 'hono/html'
import { describe, expect, it } from 'vitest'
import { appOf } from '../support/app.ts'

const summary = async (response) => [
  response.status,
  response.headers.get('Content-Type'),
  await response.text(),
]

const answer = (get) => {
  class Route extends HttpController {
    get(scope) {
      return get(scope)
    }
  }
  return appOf({ '/': Route }, { log: () => {} }).request('/')
}

const types = {
  json: 'application/json',
  text: 'text/plain;charset=UTF-8',
  html: 'text/html; charset=utf-8',
}

describe('json, text and html', () => {
  it.each([
    [json, { a: 'é' }, types.json, '{"a":"é"}'],
    [text, '<b>é</b>', types.text, '<b>é</b>'],
    [html, '<b>é</b>', types.html, '<b>é</b>'],
  ])('set a type, and take a status and headers (%#)', async (make, content, type, body) => {
    expect(await summary(make(content))).toEqual([200, type, body])
    const response = make(content, { status: 201, headers: [['X-A', '1']] })
    expect(response.headers.get('X-A')).toBe('1')
    expect(await summary(response)).toEqual([201, type, body])
  })

  it.each([json, text, html])('give way to a type that is named (%#)', (make) => {
    const { headers } = make('a', { headers: { 'content-type': 'text/csv' } })
    expect(headers.get('Content-Type')).toBe('text/csv')
  })

  it('html gives a whole page its doctype', async () => {
    const response = await html(markup`<html lang="en">${'<'}</html>`)
    expect(await response.text()).toBe('<!doctype html><html lang="en">&lt;</html>')
  })
})

describe('redirect', () => {
  it.each([
    [undefined, 302],
    [{ permanent: true }, 301],
    [{ status: 303 }, 303],
    [{ permanent: true, status: 308 }, 308],
  ])('with %j is a %i', (options, status) => {
    expect(redirect('/a', options).status).toBe(status)
  })

  it.each([
    ['/a%20b?c=d#e', '/a%20b?c=d#e'],
    ['/日本', '/%E6%97%A5%E6%9C%AC'],
    ['/a\r\nSet-Cookie: b', '/a%0D%0ASet-Cookie:%20b'],
    [new URL('https://example.com/a'), 'https://example.com/a'],
  ])('writes %j as %s', (location, written) => {
    const { headers } = redirect(location, { headers: { 'X-A': '1' } })
    expect(Object.fromEntries(headers)).toEqual({ location: written, 'x-a': '1' })
  })
})

describe('what a handler returns', () => {
  const bytes = new TextEncoder().encode('hi')

  it.each([
    ['nothing', undefined, [204, null, '']],
    ['an empty string', '', [200, types.text, '']],
    ['null', null, [200, types.json, 'null']],
    ['zero', 0, [200, types.json, '0']],
    ['false', false, [200, types.json, 'false']],
    ['an array', [1], [200, types.json, '[1]']],
    ['an instance with toJSON', new Date(0), [200, types.json, '"1970-01-01T00:00:00.000Z"']],
    ['escaped markup', markup`<p>${'<'}</p>`, [200, types.html, '<p>&lt;</p>']],
    ['bytes', bytes, [200, null, 'hi']],
    ['an ArrayBuffer', bytes.buffer, [200, null, 'hi']],
    ['a Blob', new Blob(['hi'], { type: 'text/csv' }), [200, 'text/csv', 'hi']],
    ['a stream', new Blob(['hi']).stream(), [200, null, 'hi']],
  ])('can be %s', async (_, value, expected) => {
    expect(await summary(await answer(async () => value))).toEqual(expected)
  })

  it('is a 500 when JSON cannot hold it', async () => {
    expect((await answer(() => ({ id: 1n }))).status).toBe(500)
  })

  it('is never sent as a success when it is an error', async () => {
    const error = Object.assign(new Error('no'), { query: 'select secret' })
    const response = await answer(() => error)
    expect([response.status, (await response.text()).includes('secret')]).toEqual([500, false])
  })

  it.each([
    ['data', { a: 1 }, 201],
    ['text', 'a', 201],
    ['nothing', undefined, 201],
    ['markup', markup`<p></p>`, 201],
    ['a response, which keeps its own', text('a', { status: 202 }), 202],
  ])('takes the status from hono.status() when it is %s', async (_, value, status) => {
    const response = await answer(({ hono }) => {
      hono.status(201)
      return value
    })
    expect(response.status).toBe(status)
  })

  it('does not lend hono.status() to an error', async () => {
    const response = await answer(({ hono }) => {
      hono.status(201)
      throw new Error('no')
    })
    expect(response.status).toBe(500)
  })

  it.each([
    ['text', () => 'a,b'],
    ['data', () => ({ a: 1 })],
  ])('takes its type from hono.header() when it is %s', async (_, value) => {
    const { headers } = await answer(({ hono }) => {
      hono.header('Content-Type', 'application/vnd.example')
      return value()
    })
    expect(headers.get('Content-Type')).toBe('application/vnd.example')
  })
})
