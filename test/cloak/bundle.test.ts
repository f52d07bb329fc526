import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { buildSync } from 'esbuild'
import { describe, expect, it } from 'vitest'
import { projectOf } from '../support/project.ts'
import { repo } from '../support/server.ts'

const bundlers = {
  esbuild: (file) =>
    buildSync({ entryPoints: [file], bundle: true, format: 'esm', write: false }).outputFiles[0]
      .text,
  bun: (file) =>
    execFileSync(join(repo, 'node_modules/.bin/bun'), ['build', file], { encoding: 'utf8' }),
}

/** The libraries in a bundle of `code`, which is loaded lazily, as a route is. */
function librariesOf(bundler, code) {
  const { root } = projectOf({ 'main.ts': "export default () => import('./a.ts')", 'a.ts': code })
  const bundle = bundlers[bundler](join(root, 'main.ts'))
  const marks = { phone: /"?country_calling_codes"?: ?\{/, jose: /ERR_JWE/, ipaddr: /ipaddr: / }
  return Object.keys(marks).filter((name) => marks[name].test(bundle))
}

const using = (detector) => `export default createCloak({ detectors: [${detector}] })`
const named = "import { createCloak, Detector } from 'dunder/cloak'\n"
const starred =
  "import { createCloak } from 'dunder/cloak'\nimport * as Detector from 'dunder/cloak'\n"

describe.each([
  ['esbuild', 'import * as Detector', starred],
  ['bun', 'import * as Detector', starred],
  ['bun', 'import { Detector }', named],
])('%s, given %s,', (bundler, _, imports) => {
  it('bundles no library for Detector.email()', () => {
    expect(librariesOf(bundler, imports + using('Detector.email()'))).toEqual([])
  })

  it("bundles the phone metadata for Detector.phone('US')", () => {
    expect(librariesOf(bundler, imports + using("Detector.phone('US')"))).toEqual(['phone'])
  })
})

describe('esbuild', () => {
  it('bundles no library for the named export email', () => {
    const code = `import { createCloak, email } from 'dunder/cloak'\n${using('email()')}`
    expect(librariesOf('esbuild', code)).toEqual([])
  })

  it('bundles jose for jweEncryptor', () => {
    expect(librariesOf('esbuild', "export { jweEncryptor } from 'dunder/cloak'")).toEqual(['jose'])
  })

  // If this fails, esbuild has learnt to look into namespaces, and the manual's advice can go.
  it('keeps every detector, given import { Detector }', () => {
    expect(librariesOf('esbuild', named + using('Detector.email()'))).toEqual(['phone', 'ipaddr'])
  })
})
