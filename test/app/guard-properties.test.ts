import { ForbiddenError, guard, HttpController } from 'dunder'
import fc from 'fast-check'
import { Hono } from 'hono'
import { expect, it } from 'vitest'
import { appOf } from '../support/app.ts'

const kinds = ['guards', 'use', 'enter', 'needs', 'at', 'base', 'app.use', 'method']

const file = fc.record({
  names: fc.array(fc.constantFrom('a', 'bank-accounts', '__'), { maxLength: 3 }),
  kinds: fc.subarray(kinds, { maxLength: 3 }),
  isAsync: fc.boolean(),
})
const tree = fc.uniqueArray(file, {
  selector: ({ names }) => names.join(),
  minLength: 1,
  maxLength: 6,
})

const mounts = {
  none: (app) => [app, ''],
  host: (app) => [new Hono().route('/v1', app), '/v1'],
  dunder: (app) => [appOf({}).route('/v1', app), '/v1'],
  twice: (app) => [new Hono().route('/v1', new Hono().route('/:tenant', app)), '/v1/acme'],
}
const spellings = [
  (path) => path,
  (path) => `${path}/`,
  (path) => path.toUpperCase(),
  (path) => path.replace('bank-accounts', 'Bank_Accounts'),
  (path) => path.replace('/a', '/%61'),
  (path) => path.replace('/', '//'),
]
const request = fc.record({
  target: fc.nat(),
  spell: fc.constantFrom(...spellings),
  method: fc.constantFrom('GET', 'HEAD', 'POST'),
  refusing: fc.option(fc.nat(), { nil: undefined }),
})

const pathOf = ({ names }) => `/${names.join('/')}`
const isAtOrAbove = (upper, lower) => upper.names.every((name, at) => lower.names[at] === name)

/** An app of these files. Each guard notes in `state` that it ran, and refuses if `state` names it. */
function appFrom(files, state) {
  const ofApp = []
  const classes = files.map((file) => {
    const path = pathOf(file)
    const checkOf = (kind) => {
      const check = () => {
        if (state.refusing === `${path} ${kind}`) throw new ForbiddenError()
        state.ran.push(`${path} ${kind}`)
      }
      return file.isAsync ? async () => check() : check
    }
    const guardOf = (kind, more) => guard({ name: kind, check: checkOf(kind), ...more })
    const middlewareOf = (kind) => async (_, next) => (await checkOf(kind)()) ?? next()
    const ifListed = (kind, make) => (file.kinds.includes(kind) ? [make(kind)] : [])
    const handle = () => {
      state.handled = { file, after: [...state.ran] }
    }

    class Base extends HttpController {
      static guards = ifListed('base', guardOf)
    }
    class Own extends Base {
      static use = ifListed('use', middlewareOf)
      static guards = [
        ...ifListed('at', (kind) => guardOf(kind, { at: path })),
        ...ifListed('guards', guardOf),
        ...ifListed('needs', (kind) => guard({ name: 'x', needs: [guardOf(kind)], check() {} })),
      ]
      static input = Object.fromEntries(
        ['get', 'post'].map((name) => [name, { guards: ifListed('method', guardOf) }]),
      )
    }
    Object.assign(Own.prototype, {
      get: handle,
      post: handle,
      enter: ifListed('enter', checkOf)[0],
    })
    const pattern = [...file.names.map((name, at) => (name === '__' ? `:p-${at}` : name)), '*']
    ofApp.push(...ifListed('app.use', (kind) => [`/${pattern.join('/')}`, middlewareOf(kind)]))
    return [path, Own]
  })
  const app = appOf(Object.fromEntries(classes))
  for (const added of ofApp) app.use(...added)
  return app
}

/** The guards that the handler of a file must wait for. */
function guardsOver(target, files) {
  return files
    .filter((file) => isAtOrAbove(file, target))
    .flatMap((file) =>
      file.kinds
        .filter((kind) => kind !== 'method' || file === target)
        .map((kind) => `${pathOf(file)} ${kind}`),
    )
}

it('runs no handler unless every guard above it has run, once, and let the request through', async () => {
  const requests = fc.array(request, { minLength: 10, maxLength: 10 })
  const mount = fc.constantFrom(...Object.keys(mounts))
  const count = { handled: 0, refused: 0 }
  const property = fc.asyncProperty(tree, mount, requests, async (files, mount, requests) => {
    const state = {}
    const [app, prefix] = mounts[mount](appFrom(files, state))
    for (const { target, spell, method, refusing } of requests) {
      const wanted = files[target % files.length]
      const over = guardsOver(wanted, files)
      Object.assign(state, { ran: [], handled: undefined, refusing: over[refusing % over.length] })
      const path = spell(pathOf(wanted).replaceAll('__', '7'))
      const { status } = await app.request(`http://localhost${prefix}${path}`, { method })
      expect(status).toBeOneOf([204, 301, 308, 403])
      if (status === 403) count.refused++
      if (!state.handled) continue
      count.handled++
      const { file, after } = state.handled
      expect(after).toEqual(expect.arrayContaining(guardsOver(file, files)))
      expect(after).toEqual([...new Set(after)])
    }
  })
  await fc.assert(property, { seed: 14, numRuns: 300 })
  expect(Math.min(count.handled, count.refused)).toBeGreaterThan(300)
})
