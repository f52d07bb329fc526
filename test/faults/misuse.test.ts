// A call that cannot work fails at once, with a message that says what to give instead.
import { HttpController } from 'dunder'
import { Detector, redact, redactLog } from 'dunder/cloak'
import { saveFile } from 'dunder/fs'
import { convention, currentAction, Route } from 'dunder/routing'
import { memoryStore } from 'dunder/store'
import { defineRule, detectType, validator } from 'dunder/validation'
import { pageCache, view } from 'dunder/view'
import { expect, it } from 'vitest'
import { appOf } from '../support/app.ts'
import { summary } from '../support/built-app.ts'
import { groupApp } from '../support/group-app.ts'

it.each([
  ['redact() takes a string, and got number', () => redact(7)],
  ['redactLog() takes a log function', () => redactLog({})],
  ['Detector.using() takes', () => Detector.using('word')],
  ['saveFile needs the folder', () => saveFile('', 'a', new ReadableStream())],
  ['alwaysRestful, which is true or false', () => convention({ alwaysRestful: 'yes' })],
  ['takes an object of options', () => convention('restful')],
  ["Expected a handler's argument or a controller", () => currentAction({})],
  [
    'list its aliases',
    () => Route('/a', { aliases: '/b' })(() => {}, { kind: 'method', name: 'a', metadata: {} }),
  ],
  ['a public instance method', () => Route('/a')(() => {}, { static: true, metadata: {} })],
  ['turn experimentalDecorators off', () => Route('/a')({}, 'a')],
  ['validator takes an object', () => validator('required')],
  ['The rule even needs', () => defineRule({ name: 'even' })],
  ['detectType takes a File', () => detectType('plan.pdf')],
  ["A view's name is text", () => view(7)],
  ['purgeTag() takes text', () => pageCache({ store: memoryStore() }).purgeTag(7)],
])('throws: %s', async (message, call) => {
  await expect(async () => call()).rejects.toThrow(message)
})

const ok = () => 'ok'

it.each([
  ['The scheme is http or https, not ftp', (router) => router.get('/a', { scheme: 'ftp' }, ok)],
  ['when takes a function', (router) => router.get('/a', { when: true }, ok)],
  ['domain is an empty list', (router) => router.get('/a', { domain: [] }, ok)],
  ['takes a pattern before its options', (router) => router.onError({ errors: [404] }, ok)],
  ['must list its errors', (router) => router.onError('/', { errors: 404 }, ok)],
  ["cannot be a placeholder's name", (router) => router.placeholder('a b', /x/)],
  ['Routes are declared by a function', (router) => router.bind('/a', [])],
  ['works only on routes of the convention', (router) => router.get('/a', currentAction)],
])('answers 500 for a group, and logs: %s', async (message, define) => {
  const { ask, logged } = groupApp(define)
  expect(await ask('/a')).toMatch(/^500/)
  expect(logged).toEqual([expect.stringContaining(message)])
})

class Upload extends HttpController {
  post() {
    return this.request.body()
  }
}

it('refuses a rule that is no schema', async () => {
  const logged = []
  class Typed extends Upload {
    static input = { post: { body: { name: 'required' } } }
  }
  const app = appOf({ '/': Typed }, { log: (_, error) => logged.push(error.message) })
  expect((await app.request('/', { method: 'POST' })).status).toBe(500)
  expect(logged).toEqual([expect.stringContaining('body is not a Standard Schema')])
})

it('refuses a multipart form whose type names no boundary', async () => {
  const init = { method: 'POST', body: '--x--', headers: { 'Content-Type': 'multipart/form-data' } }
  expect(await summary(appOf({ '/': Upload }).request('/', init))).toBe('400 malformed_input')
})
