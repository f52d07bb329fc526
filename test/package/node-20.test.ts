import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { beforeAll, beforeEach, describe, expect, it } from 'vitest'
import own from '../../package.json' with { type: 'json' }
import { entryPoints } from '../house/modules.ts'
import { repo } from '../support/server.ts'
import { attempt, outsideFolder, run, shell } from './machine.ts'

const folder = outsideFolder()
const installed = join(folder, 'node_modules/dunder')

async function isNode20(path) {
  return (await attempt(folder, path, '--version')).stdout.startsWith('v20.')
}

/** The machine's own Node 20, or else the one in the npm package `node`. */
async function findNode20() {
  for (const path of shell.PATH.split(delimiter).map((each) => join(each, 'node'))) {
    if (await isNode20(path)) return path
  }
  const home = join(folder, 'node-20')
  const manifest = { dependencies: { node: '20' }, allowScripts: { node: true } }
  mkdirSync(home)
  writeFileSync(join(home, 'package.json'), JSON.stringify(manifest))
  const { output } = await attempt(home, 'npm', 'install', '--prefer-offline', '--no-audit')
  const path = join(home, 'node_modules/.bin/node')
  if (await isNode20(path)) return path
  if (process.env.CI) throw new Error(`Node 20 could not be installed.\n${output}`)
  return undefined
}

/** Lays the built package out as an install would, so that no dev dependency is in reach. */
async function installBuild() {
  await run(repo, process.execPath, 'scripts/build.js', join(installed, 'dist'))
  cpSync(join(repo, 'package.json'), join(installed, 'package.json'))
  for (const name of ['hono', ...Object.keys(own.dependencies)]) {
    const link = join(folder, 'node_modules', name)
    mkdirSync(dirname(link), { recursive: true })
    symlinkSync(join(repo, 'node_modules', name), link)
  }
}

beforeAll(installBuild)

describe('the built package, in process on Node 20', () => {
  let node
  let results

  beforeAll(async () => {
    node = await findNode20()
    if (!node) return
    cpSync(join(repo, 'test/package/node-20.check.js'), join(folder, 'check.mjs'))
    results = JSON.parse(await run(folder, node, 'check.mjs'))
  })

  beforeEach(({ skip }) => skip(!node, 'There is no Node 20 here, and npm could not install one'))

  it('loads every entry point', async () => {
    const imports = entryPoints.map(([specifier]) => `import '${specifier}'\n`).join('')
    writeFileSync(join(folder, 'all.mjs'), `${imports}console.log('loaded')`)
    expect(await run(folder, node, 'all.mjs')).toBe('loaded\n')
  })

  it.each([
    ['version', '20'],
    ['a body with no Content-Length', '{"a":1}'],
    ['a body in many chunks', '[300000]'],
    ['an upload', '{"mime":"application/pdf","extension":"pdf"}'],
    ['services', ['closed']],
    ['auth', 'ada'],
    ['client', { a: 1 }],
    ['cloak', ['Ring [PHONE]', 'ada@example.com']],
    ['cloudflare', 'hello'],
    ['command', [0, ['hello']]],
    ['download', '234'],
    ['fs', 'hello'],
    ['headers', 'nosniff'],
    ['openapi', ['get', 'post']],
    ['pipeline', 42],
    ['rate-limit', [200, 429]],
    ['routing', { id: 7 }],
    ['store', 'hello'],
    ['task', 'done'],
    ['validation', { age: 36 }],
    ['view', expect.stringContaining('Render 1')],
    ['webhook', [true, ['paid']]],
  ])('gives the right result for %s', (name, expected) => expect(results[name]).toEqual(expected))
})

describe('the phone library in the built package', () => {
  const read = (name) => readFileSync(join(installed, 'dist/cloak/detectors', name), 'utf8')

  it('needs no install of libphonenumber-js, for its code or its types', () => {
    for (const name of ['phone.js', 'phone.d.ts', 'phone-library.js', 'phone-library.d.ts']) {
      expect(read(name)).not.toMatch(/["']libphonenumber-js/)
    }
    expect(read('phone-library.d.ts')).toContain("'GB' | 'GD'")
    expect(read('phone-library.js').length).toBeLessThan(150_000)
  })

  it('comes with its licences', () => {
    expect(read('phone-library.LICENSE.txt')).toMatch(/The MIT License.*Apache License/s)
  })
})
