import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { projectOf } from '../support/project.ts'
import { typeCheck } from '../support/types.ts'

const listing = (root) => readdirSync(join(root, 'routes'), { recursive: true }).sort()

describe('dunder add', () => {
  it('writes a route file and the manifest', () => {
    const { root, dunder } = projectOf({ 'routes/.keep': '' })
    const { status, stdout } = dunder('add', '/companies/__/invoices')
    expect(stdout).toBe('routes/companies/__/invoices.ts written\nroutes.gen.ts written\n')
    expect(status).toBe(0)
    expect(readFileSync(join(root, 'routes/companies/__/invoices.ts'), 'utf8')).toBe(
      `import { HttpController } from 'dunder'

export default class extends HttpController<'/companies/__/invoices'> {
  get() {
    return { route: '/companies/__/invoices' }
  }
}
`,
    )
  })

  it('names each file as the build reads it, and every one type-checks', () => {
    const { root, dunder } = projectOf({ 'routes/BankAccounts/.keep': '' })
    const files = {
      '/': 'index.ts',
      'robots.txt': 'robots.txt.ts',
      '/files/__...path/': 'files/__...path.ts',
      '\\users\\__userId': 'users/__userId.ts',
      '/bank-accounts/OpenItems': 'BankAccounts/open-items.ts',
      "/café/o'clock": "café/o'clock.ts",
      '/.well-known/jwks.json': '.well-known/jwks.json.ts',
    }
    for (const [path, file] of Object.entries(files)) {
      expect(dunder('add', path).stdout.split('\n')[0]).toBe(`routes/${file} written`)
    }
    expect(typeCheck(`${root}/**/*`)).toBe('')
  })

  it('leaves a route closed in an app with requireGuards, unless it is told --public', () => {
    const main = readFileSync(new URL('../../templates/common/app/main.ts', import.meta.url))
    const { root, dunder } = projectOf({ 'routes/.keep': '', 'app/main.ts': main })
    expect(dunder('add', '/open', '--public').stdout).not.toContain('Next')
    expect(dunder('add', '/closed').stdout).toContain('give it a guard, or mark it public')
    expect(readFileSync(join(root, 'routes/closed.ts'), 'utf8')).toContain('//   static guards')
    const { status, stderr } = dunder('check')
    expect(stderr).toContain('routes/closed.ts: get() has no guard')
    expect(stderr).not.toContain('routes/open.ts')
    expect(status).toBe(1)
  })

  it('writes into the routes folder that is set', () => {
    const { dunder } = projectOf({ 'src/pages/.keep': '' })
    expect(dunder('add', '/a', '--routes', 'src/pages').stdout).toContain('pages/a.ts written')
  })

  it('warns when the new file is hidden by __', () => {
    const { status, stderr } = projectOf({ 'routes/users/__.ts': '' }).dunder('add', '/users/new')
    expect(stderr).toContain('routes/users/new.ts can never match')
    expect(status).toBe(0)
  })

  it.each([
    [[], 2, 'Name one path'],
    [['/a', '/b'], 2, 'Name one path'],
    [['/../outside'], 2, 'Give the path from the root'],
    [['/users/:id'], 2, 'Write a parameter as __id.'],
    [['/files/[...path]'], 2, 'Write a parameter as __...path.'],
    [['/users/_error'], 2, 'one underscore'],
    [['/about.ts'], 2, 'Leave out the extension.'],
    [['/search?q=1'], 2, 'Leave out % ? #'],
    [['/users'], 1, 'routes/Users/index.ts already answers /users.'],
    [['/new/index'], 1, 'its name is reserved'],
    [['/api.routes'], 1, 'its name is reserved'],
    [['/__tests__/a'], 1, 'its name is reserved'],
    [['/users/__slug/posts'], 1, 'are two wildcards at one level'],
    [['/files/__...path/below'], 1, 'takes the rest of the path'],
    [[`/long/${'a'.repeat(256)}`], 1, 'ENAMETOOLONG'],
    [[`/long/${'a'.repeat(256)}/b`], 1, 'ENAMETOOLONG'],
  ])('refuses %j and leaves the folder as it was', (args, exitCode, cause) => {
    const { root, dunder } = projectOf({ 'routes/Users/index.ts': '', 'routes/Users/__id.ts': '' })
    const before = listing(root)
    const { status, stderr } = dunder('add', ...args)
    expect(stderr).toContain(cause)
    expect(stderr).not.toContain('    at ')
    expect(status).toBe(exitCode)
    expect(listing(root)).toEqual(before)
  })
})
