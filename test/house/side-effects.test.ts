import { join } from 'node:path'
import { build } from 'esbuild'
import { describe, expect, it, vi } from 'vitest'
import { repo } from '../support/server.ts'
import { entryPoints } from './modules.ts'

async function bundle(contents, options) {
  const stdin = { contents, resolveDir: join(repo, 'src') }
  const { outputFiles } = await build({ stdin, bundle: true, write: false, ...options })
  return outputFiles[0].text
}

const watched = [
  [globalThis, ['fetch', 'setTimeout', 'setInterval', 'queueMicrotask']],
  [console, ['log', 'warn', 'error']],
  [crypto, ['getRandomValues', 'randomUUID']],
  [Math, ['random']],
  [Date, ['now']],
  [process, ['getBuiltinModule']],
]

const builtIns = [Object, Array, Function, Promise, Symbol, Error, Request, Response, Headers]
const shared = [globalThis, ...builtIns, ...builtIns.map(({ prototype }) => prototype)]

/** The watched functions that a script calls, and the names that it adds to what all code shares. */
function effectsOf(script) {
  const keysBefore = shared.map((object) => Reflect.ownKeys(object))
  const spies = watched.flatMap(([object, names]) =>
    names.map((name) => [name, vi.spyOn(object, name)]),
  )
  try {
    new Function(script)()
    const called = spies.filter(([, spy]) => spy.mock.calls.length).map(([name]) => name)
    const added = shared.flatMap((object, index) =>
      Reflect.ownKeys(object).filter((key) => !keysBefore[index].includes(key)),
    )
    return [...called, ...added]
  } finally {
    vi.restoreAllMocks()
  }
}

// The Vite plugin runs in the build tool, on Node, and is in no app's bundle.
const inApps = entryPoints.filter(([name]) => name !== 'dunder/vite')

describe.each(inApps)('importing %s', (_, file) => {
  it('adds nothing to a bundle that uses none of it', async () => {
    expect(await bundle(`import './${file}.ts'`, { format: 'esm', logLevel: 'error' })).toBe('')
  })

  // A bundler takes `sideEffects: false` on trust. This runs every module to see that it is true.
  it('does no I/O, reads no clock or random value, and adds no global', async () => {
    const options = { format: 'iife', ignoreAnnotations: true, treeShaking: false }
    const script = await bundle(`import './${file}.ts'`, options)
    expect(script).toContain('// src/')
    expect(effectsOf(script)).toEqual([])
  })
})

it('notices a script that does have effects', () => {
  expect(effectsOf('globalThis.leaked = Math.random()')).toEqual(['random', 'leaked'])
  delete globalThis.leaked
})
