import { ExceptionHandler, HttpController } from 'dunder'
import fc from 'fast-check'
import { Hono } from 'hono'
import { describe, expect, it } from 'vitest'
import { appOf } from '../support/app.ts'

const origin = 'http://localhost'

/** A route file that notes its segment on the way, and answers with the notes if it has a verb. */
function fileAt(path, answers = true) {
  class Guard extends HttpController {
    enter() {
      return { trail: [...(this.inherited.trail ?? []), `${path}=${this.segment}`] }
    }
  }
  class Route extends Guard {
    get() {
      return this.context.trail
    }
    post() {}
  }
  return answers ? Route : Guard
}

describe('any path', () => {
  const paths = ['/', '/bank-accounts', '/bank-accounts/__id', '/bank-accounts/__id/é', '/a.b']
  const create = () =>
    appOf(Object.fromEntries([...paths, '/f/__...rest'].map((path) => [path, fileAt(path)])))
  const piece = fc.oneof(
    { weight: 4, arbitrary: fc.constantFrom('/bank-accounts', '/Bank_Accounts', '/F', '/f', '/') },
    fc.constantFrom('/é', '/%c3%89', '/e%CC%81', '/A.B', '/7', '/example.com', '/__proto__'),
    fc.constantFrom(
      '\\',
      '.',
      '..',
      '%2e',
      '%2F',
      '%5C',
      '%',
      '%ff',
      '%00',
      '%0A',
      '%25',
      '?',
      '@',
    ),
    fc.string({ unit: 'grapheme', maxLength: 2 }),
  )
  const path = fc
    .array(piece, { maxLength: 6 })
    .map((pieces) => `/${pieces.join('')}`.replace(/^\/\//, '/'))
  const method = fc.constantFrom('GET', 'HEAD', 'POST', 'DELETE', 'OPTIONS')

  it.each([
    ['alone', create(), ''],
    ['behind middleware', create().use((_, next) => next()), ''],
    ['mounted', new Hono().route('/v1', create()), '/v1'],
  ])('gives a result, a 4xx, or one redirect on the same host (%s)', async (_, app, prefix) => {
    const seen = new Set()
    await fc.assert(
      fc.asyncProperty(method, path, async (method, path) => {
        const sent = new URL(origin + prefix + path)
        sent.hash = ''
        let response = await app.request(sent.href, { method })
        seen.add(response.status)
        if (response.headers.has('Location')) {
          expect(response.status).toBe(method === 'GET' || method === 'HEAD' ? 301 : 308)
          const target = new URL(response.headers.get('Location'), sent)
          expect([target.origin, target.search]).toEqual([origin, sent.search])
          response = await app.request(target.href, { method })
        }
        expect([200, 204, 400, 404, 405]).toContain(response.status)
      }),
      { seed: 2, numRuns: 2000 },
    )
    expect([...seen].sort()).toEqual([200, 204, 301, 308, 400, 404, 405])
  })

  it('can be 100,000 segments long', async () => {
    const app = create()
    expect((await app.request(`/f${'/a'.repeat(100_000)}`)).status).toBe(200)
    expect((await app.request(`/bank-accounts${'/A'.repeat(100_000)}`)).status).toBe(404)
  })
})

describe('on random route trees', () => {
  // Some names start alike. Of the strangers, `ab` is the start of a name and `x` of none.
  const names = fc.array(fc.constantFrom('a', 'abc', 'ac', 'b', '__', '__', '__...'), {
    maxLength: 4,
  })
  const trees = fc
    .array(fc.record({ names, answers: fc.boolean() }), { minLength: 1, maxLength: 25 })
    .map(withoutBuildMistakes)
  const requests = fc.array(
    fc.array(fc.constantFrom('a', 'abc', 'ac', 'b', 'ab', 'x'), { maxLength: 5 }),
    {
      minLength: 20,
      maxLength: 20,
    },
  )
  const pathOf = (parts) => `/${parts.join('/')}`

  /** One file for a path, one wildcard for a level, and nothing below a catch-all. */
  function withoutBuildMistakes(files) {
    const wildcards = new Map()
    const isSound = ({ names }) =>
      names.every((name, depth) => {
        if (!name.startsWith('__')) return true
        const level = pathOf(names.slice(0, depth))
        if (!wildcards.has(level)) wildcards.set(level, name)
        return wildcards.get(level) === name && (name === '__' || depth === names.length - 1)
      })
    return [...new Map(files.filter(isSound).map((file) => [pathOf(file.names), file])).values()]
  }

  /** Tries every file. Of those that fit, the one with a name where the others have a wildcard wins. */
  function model(files, segments) {
    const fits = ({ names, answers }) =>
      answers &&
      (names.at(-1) === '__...'
        ? names.length <= segments.length
        : names.length === segments.length) &&
      names.every((name, depth) => name.startsWith('__') || name === segments[depth])
    const rank = ({ names }) => names.map((name) => Number(name.startsWith('__'))).join('')
    const [winner] = files.filter(fits).sort((a, b) => rank(a).localeCompare(rank(b)))
    if (!winner) return 404
    return files
      .filter(({ names }) => names.every((name, depth) => name === winner.names[depth]))
      .sort((a, b) => a.names.length - b.names.length)
      .map(({ names }) => {
        const end = names.at(-1) === '__...' ? undefined : names.length
        return `${pathOf(names)}=${segments.slice(names.length - 1, end).join('/')}`
      })
  }

  const classesOf = (files) =>
    Object.fromEntries(
      files.map(({ names, answers }) => [pathOf(names), fileAt(pathOf(names), answers)]),
    )

  it('the matcher picks the route, the guards and the segments that a naive model does', async () => {
    let hits = 0
    await fc.assert(
      fc.asyncProperty(trees, requests, async (files, paths) => {
        const app = appOf(classesOf(files))
        for (const segments of paths) {
          const response = await app.request(pathOf(segments))
          if (response.ok) hits++
          const outcome = response.ok ? await response.json() : response.status
          expect(outcome, pathOf(segments)).toEqual(model(files, segments))
        }
      }),
      { seed: 10, numRuns: 400 },
    )
    expect(hits).toBeGreaterThan(1000)
  })

  it('the first request for a path gets the same answer as the second', async () => {
    const errorFileAt = (path) =>
      class extends ExceptionHandler {
        exec() {
          return path
        }
      }
    await fc.assert(
      fc.asyncProperty(trees, requests, async (files, paths) => {
        const errorFiles = files.map(({ names }) => pathOf([...names, '_error']))
        const app = appOf({
          ...classesOf(files),
          ...Object.fromEntries(errorFiles.map((path) => [path, errorFileAt(path)])),
        })
        const answer = async (path) => (await app.request(path)).text()
        for (const path of paths.map(pathOf)) {
          expect(await answer(path), path).toBe(await answer(path))
        }
      }),
      { seed: 11, numRuns: 200 },
    )
  })
})
