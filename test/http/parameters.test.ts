import { HttpController, parameters } from 'dunder'
import { expect, it } from 'vitest'
import { appOf } from '../support/app.ts'

async function ask(question) {
  class Form extends HttpController {
    async post() {
      return question(await parameters(this.request))
    }
  }
  const init = {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: '{"b":null,"c":0}',
  }
  return (await appOf({ '/': Form }).request('/?a=', init)).json()
}

it('counts the query and the body together', async () => {
  expect(await ask(({ all, count }) => ({ all, count }))).toEqual({
    all: { a: '', b: null, c: 0 },
    count: 3,
  })
})

it.each([
  ['contains', ['a', 'b'], true],
  ['contains', ['a', 'x'], false],
  ['contains', ['toString'], false],
  ['only', ['c', 'b', 'a'], true],
  ['only', ['a', 'b', 'b'], false],
  ['only', ['a', 'b', 'x'], false],
  ['lacks', ['x', 'constructor'], true],
  ['lacks', ['x', 'c'], false],
])('%s %j is %s', async (check, names, expected) => {
  expect(await ask((sent) => sent[check](...names))).toBe(expected)
})

it('gives the required parameters and no others', async () => {
  expect(await ask((sent) => sent.require('a', 'c'))).toEqual({ a: '', c: 0 })
})

it('answers 400 with the names of the missing ones', async () => {
  expect(await ask((sent) => sent.require('a', 'email', 'password'))).toMatchObject({
    status: 400,
    code: 'parameters_missing',
    detail: 'Missing parameters: email, password',
    missing: ['email', 'password'],
  })
})
