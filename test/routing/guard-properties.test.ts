import { ForbiddenError, guard, HttpController } from 'dunder'
import { convention } from 'dunder/routing'
import fc from 'fast-check'
import { Hono } from 'hono'
import { expect, it } from 'vitest'
import { groupApp } from '../support/group-app.ts'

/** Every place where a guard can be written for a declared route. */
const places = [
  ...['file above', 'file below', 'group use', 'group middleware', 'bind use', 'bind middleware'],
  ...['static use', 'static guards', 'base guards', 'onCreate', 'enter', 'input use'],
  ...['input guards', 'route use', 'route guards', 'route middleware', 'before'],
]
const ways = {
  reference: { lacks: /^before/ },
  parameter: { lacks: /^before/ },
  convention: { lacks: /^route/ },
}

const subject = fc.record({
  way: fc.constantFrom(...Object.keys(ways)),
  bind: fc.constantFrom('', '/office', '/office/back-room'),
  guarded: fc.subarray(places, { maxLength: 5 }),
  isAsync: fc.boolean(),
})
const setting = fc.record({
  prefix: fc.constantFrom('', '/api', '/__team'),
  mount: fc.constantFrom('', '/v1'),
  subjects: fc.array(subject, { minLength: 1, maxLength: 3 }),
})
const request = fc.record({
  target: fc.nat(),
  action: fc.constantFrom('', '/index'),
  spell: fc.constantFrom(
    (path) => path,
    (path) => path,
    (path) => `${path}/`,
    (path) => path.toUpperCase(),
    (path) => path.replace('back-room', 'Back_Room'),
    (path) => path.replace('/orders', '/%6Frders'),
    (path) => path.replace('/', '//'),
  ),
  method: fc.constantFrom('GET', 'HEAD', 'POST'),
  refusing: fc.option(fc.nat(), { nil: undefined }),
})

/** Each subject is one controller below a name of its own, so no two share a guard by chance. */
const names = ['north', 'south', 'west']
const baseOf = ({ bind }, at) => `/${names[at]}${bind}`
const ownGuards = ({ way, guarded }, at) =>
  guarded.filter((place) => !ways[way].lacks.test(place)).map((place) => `${at} ${place}`)

/** The guards that the handler of one subject must wait for, and no others. */
function guardsOver(target, subjects) {
  return subjects
    .flatMap(ownGuards)
    .filter((name) => name.startsWith(`${target} `) || /file above|group use/.test(name))
}

/** Each guard notes in `state` that it ran, and refuses if `state` names it. */
function appFrom({ prefix, subjects }, state) {
  const [controllers, files, definitions, above] = [{}, {}, [], []]
  for (const [at, subject] of subjects.entries()) {
    const checks = (place) => {
      const name = `${at} ${place}`
      const check = () => {
        if (state.refusing === name) throw new ForbiddenError()
        state.ran.push(name)
      }
      if (!ownGuards(subject, at).includes(name)) return []
      return [subject.isAsync ? async () => check() : check]
    }
    const guards = (place) => checks(place).map((check) => guard({ name: place, check }))
    const uses = (place) =>
      checks(place).map((check) => async (_, next) => (await check()) ?? next())

    class Base extends HttpController {
      static guards = guards('base guards')
    }
    class Orders extends Base {
      static use = uses('static use')
      static guards = guards('static guards')
      static input = { indexAction: { use: uses('input use'), guards: guards('input guards') } }
    }
    for (const hook of ['onCreate', 'enter', 'before']) Orders.prototype[hook] = checks(hook)[0]
    Orders.prototype.indexAction = () => {
      state.handled = { at, after: [...state.ran] }
    }

    const base = baseOf(subject, at)
    const name = `orders${'abc'[at]}`
    if (subject.way === 'convention') controllers[`${name}Controller`] = Orders
    above.push(...guards('file above'))
    files[`${prefix}${base}/${name}`] = class extends HttpController {
      static guards = guards('file below')
    }
    const options = {
      use: uses('route use'),
      guards: guards('route guards'),
      middleware: checks('route middleware'),
    }
    definitions.push((router) => {
      router.use(...uses('group use'))
      for (const check of checks('group middleware'))
        router.middleware('ANY', `${base}/${name}/(:root)`, check)
      router.bind(base, (bound) => {
        bound.use(...uses('bind use'))
        for (const check of checks('bind middleware')) bound.middleware('ANY', '/(:root)', check)
        if (subject.way === 'convention') return convention()(bound)
        const first = subject.way === 'parameter' ? '{name}' : name
        bound.any(`/${first}/{action?}`, options, [Orders, 'indexAction'])
      })
    })
  }
  files[prefix || '/'] = class extends HttpController {
    static guards = above
  }
  const define = (router) => definitions.map((each) => each(router))
  return groupApp(define, { controllers, files, prefix }).app
}

it('runs a declared handler only after exactly its guards have run, once each, and let it through', async () => {
  const requests = fc.array(request, { minLength: 10, maxLength: 10 })
  const count = { handled: 0, refused: 0 }
  const property = fc.asyncProperty(setting, requests, async (setting, requests) => {
    const { prefix, mount, subjects } = setting
    const state = {}
    const own = appFrom(setting, state)
    const app = mount ? new Hono().route(mount, own) : own
    for (const { target, action, spell, method, refusing } of requests) {
      const at = target % subjects.length
      const over = guardsOver(at, subjects)
      Object.assign(state, { ran: [], handled: undefined, refusing: over[refusing % over.length] })
      const path = `${prefix.replace('__team', '7')}${baseOf(subjects[at], at)}/orders${'abc'[at]}${action}`
      const { status } = await app.request(`http://localhost${mount}${spell(path)}`, { method })
      expect(status).toBeOneOf([301, 308, state.refusing ? 403 : 204])
      if (status === 403) count.refused++
      if (!state.handled) continue
      count.handled++
      expect([state.handled.at, state.handled.after.toSorted()]).toEqual([at, over.toSorted()])
    }
  })
  await fc.assert(property, { seed: 14, numRuns: 300 })
  expect(Math.min(count.handled, count.refused)).toBeGreaterThan(200)
})
