import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { projectOf } from '../support/project.ts'
import { repo, runtimes } from '../support/server.ts'

const fileNamed = (name) => `import { HttpController } from 'dunder'
export default class extends HttpController {
  get() { return [${JSON.stringify(name)}, ...Object.entries(this.params).flat()].join(' ') }
}`

// It prints what each path is answered with: the body, or else the status.
const driver = `import { createApp } from 'dunder'
import routes from './routes.gen.ts'
const app = createApp({ routes })
const answers = {}
for (const path of JSON.parse(process.argv[2])) {
  const response = await app.request(path)
  answers[path] = response.ok ? await response.text() : response.status
}
console.log(JSON.stringify(answers))`

const commands = {
  bun: ['bun'],
  deno: ['deno', 'run', '--allow-all', `--config=${join(repo, 'deno.json')}`],
}

// Each of these two resolves the manifest's imports in its own way.
describe.each(runtimes.filter((name) => name in commands))('route files on %s', (runtime) => {
  function expectAnswers(names, expected, ...options) {
    const files = names.map((name) => [`routes/${name}`, fileNamed(name)])
    const { root, dunder } = projectOf({ ...Object.fromEntries(files), 'driver.ts': driver })
    const built = dunder('build', ...options)
    expect(built.status, built.stderr).toBe(0)
    const [command, ...flags] = commands[runtime]
    const { stdout, stderr } = spawnSync(
      join(repo, 'node_modules/.bin', command),
      [...flags, 'driver.ts', JSON.stringify(Object.keys(expected))],
      { cwd: root, encoding: 'utf8' },
    )
    expect(stdout ? JSON.parse(stdout) : stderr).toEqual(expected)
  }

  /** Each file answers its path, and with nothing but its own name. */
  const expectPaths = (fileByPath) => expectAnswers(Object.values(fileByPath), fileByPath)

  it('are found by their names', () => {
    expectPaths({
      '/': 'index.ts',
      '/companies': 'companies/index.ts',
      '/companies/acme': 'companies/__.ts',
      '/companies/acme/invoices': 'companies/__/invoices.ts',
      '/bank-accounts': 'BankAccounts.ts',
      '/bank-accounts/api-keys': 'bank_accounts/APIKeys.ts',
      '/robots.txt': 'robots.txt.ts',
      '/.well-known/security.txt': '.well-known/security.txt.ts',
      '/index/a': 'index/a.ts',
      '/test': 'test.ts',
      '/tsx': 'tsx.tsx',
      '/js': 'js.js',
      '/jsx': 'jsx.jsx',
      '/mts': 'mts.mts',
      '/mjs': 'mjs.mjs',
    })
  })

  it('can have spaces, quotes, signs and any script in their names', () => {
    expectPaths({
      '/annual-report/q-1': 'annual report/Q 1.ts',
      "/it's": "it's.ts",
      '/say-%22hi%22': 'say "hi".ts',
      '/%60$%7Ba%7D%60': ['`$', '{a}`.ts'].join(''),
      '/%5Bid%5D': '[id].ts',
      '/@me+you': '@me+you.ts',
      '/%E6%97%A5%E6%9C%AC': '日本.ts',
      '/%C3%BCber-uns': 'ÜberUns.ts',
      '/caf%C3%A9': 'cafe\u0301.ts',
      '/constructor': 'constructor.ts',
    })
  })

  it('fill params from named wildcards', () => {
    expectAnswers(['u/__userId/__/__tab.ts', 'f/__...path.ts', 'g/__...rest/index.ts', 'f.ts'], {
      '/u/7/x/Keys': 'u/__userId/__/__tab.ts userId 7 tab Keys',
      '/u/7/x': 404,
      '/f': 'f.ts',
      '/f/a/b%20c': 'f/__...path.ts path a/b c',
      '/g/a/b': 'g/__...rest/index.ts rest a/b',
      '/g': 404,
    })
  })

  it('leave out private files, tests, declarations and what is not source', () => {
    const names = ['_a.ts', '_lib/b.ts', '__tests__/c.ts', 'd.test.ts', 'e.d.ts', 'f.md', '.g.ts']
    const paths = ['/_a', '/-a', '/a', '/-lib/b', '/x/c', '/d.test', '/e.d', '/f', '/f.md', '/.g']
    expectAnswers([...names, 'node_modules/h.ts', 'kept.ts'], {
      ...Object.fromEntries([...paths, '/node-modules/h'].map((path) => [path, 404])),
      '/kept': 'kept.ts',
    })
  })

  const siblings = ['u/__id.ts', 'u/__id/keys.ts', 'u/new.ts', 'u/me/photo.ts']

  it('let __ win over a named sibling', () => {
    expectAnswers(siblings, { '/u/new': 'u/__id.ts id new', '/u/me/photo': 404 })
  })

  it('let names win and fall back to __ with --precedence static', () => {
    const expected = {
      '/u/new': 'u/new.ts',
      '/u/New': 301,
      '/u/7': 'u/__id.ts id 7',
      '/u/me': 'u/__id.ts id me',
      '/u/me/photo': 'u/me/photo.ts',
      '/u/New/keys': 'u/__id/keys.ts id New',
    }
    expectAnswers(siblings, expected, '--precedence', 'static')
  })
})
