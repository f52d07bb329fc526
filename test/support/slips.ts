// Ordinary slips in a route file, each of which would leave a guard out.

export const prelude = `import { ForbiddenError, guard, HttpController } from 'dunder'
import { validator } from 'dunder/validation'
import { cors } from 'hono/cors'
const deny = (c) => c.text('no', 403)
const closed = guard({ name: 'closed', check() { throw new ForbiddenError() } })
const text = validator({ text: 'required|string' })
`

export const routeFile = (members, before = '', base = 'HttpController') => `${prelude}${before}
export default class Secret extends ${base} {
  ${members}
  post() { return 'SECRET' }
}`

/** The members of a class, and what the message about them says. */
export const slips = [
  [
    'use = [deny]',
    'the field use is never read, so what it lists would not run. Write static use.',
  ],
  ['guards = [closed]', 'Write static guards.'],
  ['input = { post: { use: [deny] } }', 'Write static input.'],
  ['middleware = [deny]', 'Write static use.'],
  ['static middleware = [deny]', 'static middleware is never read'],
  ['static uses = [deny]', 'Write static use.'],
  ['static guard = closed', 'Write static guards.'],
  ['static gaurds = [closed]', 'Write static guards.'],
  ['static inputs = { post: { guards: [closed] } }', 'Write static input.'],
  ["static enter() { return new Response('no') }", 'enter() is static'],
  ["Enter() { return new Response('no') }", 'Name it enter().'],
  ['static input = { post: { middleware: [deny] } }', 'has "middleware", which is no rule'],
  ['static input = { post: { uses: [deny] } }', 'Write "use".'],
  ['static input = { post: { guard: closed } }', 'Write "guards".'],
  ['static input = { post: { boddy: text } }', 'Write "body".'],
  ['static input = { post: { json: text } }', 'Write "body".'],
  ['static input = { post: { response: text } }', 'Write "returns".'],
  ['static input = { post: { auth: closed } }', 'The rules are body, query'],
  ['static input = { post: { limit: { bodySize: 1 } } }', 'Write "limits".'],
  ["static input = { post: { domain: 'admin.example' } }", "a declared route's own options"],
  ['static input = { post: { permissions: { API: false } } }', 'The modes are api and ajax.'],
  ["static input = { post: { public: 'no' } }", 'takes true or false for public.'],
  ['static input = { post: text }', 'input.post must be an object of rules'],
  ['static input = { post: [closed] }', 'input.post must be an object of rules'],
  ['static input = { POST: { guards: [closed] } }', 'input.POST names no method'],
  ['static input = { guards: [closed] }', 'input.guards names no method'],
  ['static input = { save: { guards: [closed] } }; save() {}', 'a method that no request calls'],
  ['static input = { post: { use: deny } }', 'must list its middleware'],
  ['static input = { post: { guards: closed } }', 'guards of post() must be a list'],
  ['static input = { post: { guards: undefined } }', 'guards of post() must be a list'],
  ['static input = { post: { guards: [deny] } }', 'holds a function'],
  ['static guards = closed', 'static guards must be a list'],
  ['static guards = [undefined]', 'holds undefined, not a guard'],
  ['static use = [closed]', 'List a guard in guards.'],
  ['static use = [cors]', 'cors()'],
]

/** Members of an app's own that resemble a slip, and lose nothing. */
export const lookalikes = [
  "input = { name: 'Ada' }",
  "use = ['a', 'b']",
  'static users = []',
  'static middleware = [cors()]; static use = this.middleware',
  "static input = { post: { role: 'admin', user: true, limit: 10, tag: 'a' } }",
  'static enter() {}; enter() { Secret.enter() }',
  "get input() { throw new Error('Not to be read') }",
]
