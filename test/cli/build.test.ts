import { existsSync, linkSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { projectOf } from '../support/project.ts'

const empty = (...names) => Object.fromEntries(names.map((name) => [name, '']))

function build(files, ...args) {
  const project = projectOf(files)
  const read = (name = 'routes.gen.ts') => readFileSync(join(project.root, name), 'utf8')
  return { ...project, ...project.dunder('build', ...args), read }
}

describe('the manifest', () => {
  it('holds the types, the table and lazy imports', () => {
    const { stdout, read } = build(
      empty('routes/index.ts', 'routes/a/__id.ts', 'routes/a/_error.ts'),
    )
    expect(stdout).toBe('routes.gen.ts written\n')
    expect(read()).toMatch(/'\/a\/__id': {.* params: { id: string };/)
    expect(read()).toContain("import('./routes/a/_error.ts')")
    expect(read()).not.toMatch(/^import (?!type)/m)
  })

  it("is written without running the user's files", () => {
    expect(build({ 'routes/index.ts': 'process.exit(7)', 'routes/b.ts': ')(' }).status).toBe(0)
  })

  it('is the same whatever the order of creation, the folder or the working directory', () => {
    const names = ['b', 'Z', 'a/x', 'a', 'é', 'a-b', '10', '9'].map((name) => `routes/${name}.ts`)
    const expected = build(empty(...names)).read()
    const moved = empty(...names.toReversed().map((name) => `api/${name}`))
    expect(build(moved, '--routes', 'api/routes').read('api/routes.gen.ts')).toBe(expected)
  })

  it('is left alone when it would not change', () => {
    const { root, write, dunder } = build(empty('routes/a.ts'))
    const identity = () => {
      const { ino, mtimeNs } = statSync(join(root, 'routes.gen.ts'), { bigint: true })
      return [ino, mtimeNs]
    }
    const before = identity()
    write('routes/a.ts', '// edited')
    expect(dunder('build').stdout).toBe('routes.gen.ts is up to date\n')
    expect(identity()).toEqual(before)
  })

  it('is replaced whole, never written in place, and leaves no draft', () => {
    const { root, write, dunder, read } = build(empty('routes/a.ts'))
    const before = read()
    linkSync(join(root, 'routes.gen.ts'), join(root, 'held'))
    write('routes/b.ts')
    dunder('build')
    expect(read()).toContain('routes/b.ts')
    expect(read('held')).toBe(before)
    expect(readdirSync(root).sort()).toEqual(['held', 'routes', 'routes.gen.ts'])
  })

  it('is kept when a build fails', () => {
    const { write, dunder, read } = build(empty('routes/a.ts'))
    const before = read()
    write('routes/a/index.ts')
    expect(dunder('build').status).toBe(1)
    expect(read()).toBe(before)
  })
})

describe('a mistake', () => {
  it.each([
    [
      ['a.ts', 'a/index.ts'],
      'routes/a/index.ts and routes/a.ts both answer /a.\nKeep one of them.',
    ],
    [['BankAccounts.ts', 'bank_accounts.ts'], 'BankAccounts.ts and routes/bank_accounts.ts both'],
    [['a.ts', 'a.tsx'], 'routes/a.ts and routes/a.tsx both answer /a.'],
    [['_error.ts', '_error.tsx'], 'routes/_error.ts and routes/_error.tsx both handle the errors'],
    [['__a.ts', '__b/c.ts'], 'routes/__a.ts and routes/__b are two wildcards at one level.\nGive'],
    [['__.ts', '__...a.ts'], 'routes/__...a.ts and routes/__.ts are two wildcards at one level.'],
    [['__...a/b.ts'], 'routes/__...a/b.ts can never match: the catch-all /__...a takes the rest'],
    [['__my-id.ts'], 'routes/__my-id.ts gives a parameter the name "my-id".\nUse a letter'],
    [['__id/a/__id.ts'], 'routes/__id and routes/__id/a/__id.ts both fill params.id.\nRename one.'],
    [['100%.ts'], 'routes/100%.ts cannot be imported on every runtime.\nRename it'],
    [['a#b/c.ts'], 'routes/a#b/c.ts cannot be imported on every runtime.'],
    [['a\tb.ts'], 'routes/a\tb.ts cannot be imported on every runtime.'],
  ])('in %j is named with its remedy, and nothing is written', (names, message) => {
    const { status, stderr, root } = build(empty(...names.map((name) => `routes/${name}`)))
    expect(stderr).toContain(message)
    expect(status).toBe(1)
    expect(existsSync(join(root, 'routes.gen.ts'))).toBe(false)
  })

  it('does not hide the next one', () => {
    const { stderr } = build(empty('routes/a.ts', 'routes/a.js', 'routes/b.ts', 'routes/b.js'))
    expect(stderr.match(/both answer \S+/g)).toEqual(['both answer /a.', 'both answer /b.'])
  })

  it('is a missing routes folder', () => {
    expect(build({})).toMatchObject({
      status: 1,
      stderr: 'There is no folder routes. Create it, or name another with --routes.\n',
    })
  })
})

describe('a path literal', () => {
  const filesOf = (sources) =>
    Object.fromEntries(sources.map((source, index) => [`routes/r${index}.ts`, source]))

  it("is reported when it disagrees with the file's place, however the class is written", () => {
    const sources = [
      "export default class extends HttpController<'/old'> {}",
      'export default class Users extends SignedIn<"/old"> {}',
      "export default class\n  Users // it's long\n  extends HttpController<\n'/old'\n> {}",
      "class A extends Base<'/other'> {}\nclass B extends Base<'/old'> {}\nexport default B",
      "class $Users extends Base<'/old'> {}\nexport default $Users",
      "class Users extends Base<'/old'> {}\nexport { Users as default }",
      "export default class extends signedIn(Base)<'/old'> {}",
    ]
    expect(build(filesOf(sources)).stderr.trim().split('\n\n')).toEqual(
      sources.map(
        (_, n) =>
          `routes/r${n}.ts says it is at '/old', but its place is '/r${n}'.\nChange the path literal, or move the file.`,
      ),
    )
  })

  it('is not seen in comments, other classes or type arguments that are not paths', () => {
    const { stderr, status } = build({
      ...filesOf([
        "// export default class extends A<'/old'> {}\nexport default class extends A<'/r0'> {}",
        "/* export default class extends A<'/old'> {} */ export default class extends A {}",
        "class Other extends A<'/old'> {}\nexport default class extends A {}",
        "export default class extends Resource<'invoice'> {}",
        `export default class extends A<'/${'\\a'.repeat(100)}`,
      ]),
      "routes/It's/__...rest.ts": "export default class extends A<'/it\\'s/__...rest'> {}",
    })
    expect([stderr, status]).toEqual(['', 0])
  })
})

describe('a verb written as a field', () => {
  const withMembers = (members) =>
    build({ 'routes/a.ts': `export default class extends HttpController<'/a'> {\n${members}\n}` })

  it('is warned of, since it would never be called', () => {
    const { status, stderr } = withMembers('  get() {}\n  post = async ({ body }) => body')
    expect(status).toBe(0)
    expect(stderr).toContain(
      'Warning: routes/a.ts has post as a field, which answers no request.\nWrite it as a method: post() { … }',
    )
  })

  it.each([
    '  get() {}\n  get = timed(this.get)',
    '  get() {\n    let post\n    post = () => 1\n  }',
    '  /*\n  get = () => 1\n  */',
  ])('is not seen in %j', (members) => {
    expect(withMembers(members).stderr).toBe('')
  })
})

describe('precedence', () => {
  const files = empty('routes/users/__.ts', 'routes/users/new.ts', 'routes/users/me/keys.ts')
  const settings = { 'package.json': '{ "dunder": { "precedence": "static" } }' }

  it('warns of each file that a __ hides, and still builds', () => {
    const { status, stderr } = build(files)
    expect(status).toBe(0)
    expect(stderr).toContain('Warning: routes/users/me/keys.ts can never match')
    expect(stderr).toContain(
      'Warning: routes/users/new.ts can never match: routes/users/__.ts takes every segment.\nMove it, or build with --precedence static.',
    )
  })

  it('is set by --precedence, or else by package.json', () => {
    const flagged = build(files, '--precedence', 'static')
    const configured = build({ ...files, ...settings })
    expect([flagged.stderr, configured.stderr]).toEqual(['', ''])
    expect(configured.read()).toBe(flagged.read())
    expect(configured.dunder('build', '--precedence=wildcard').stderr).toContain('can never match')
  })
})

describe('settings', () => {
  it('take Windows separators, and imports are relative to --out', () => {
    const args = ['--routes', 'src\\pages', '--out', 'gen\\table.ts']
    const { read } = build(empty('src/pages/a/b.ts'), ...args)
    expect(read('gen/table.ts')).toContain("import('../src/pages/a/b.ts')")
    expect(read('gen/table.ts')).not.toContain('\\')
  })

  it('come from a package.json with a byte-order mark', () => {
    const settings = '\ufeff{ "dunder": { "routes": "pages", "out": "table.ts" } }'
    const { read } = build({ 'package.json': settings, 'pages/a.ts': '' })
    expect(read('table.ts')).toContain("import('./pages/a.ts')")
  })

  it.each([
    ['{ "dunder": { "route": "a" } }', 'package.json: "dunder" has no setting "route". It has'],
    ['{ "dunder": { "routes": 5 } }', 'package.json: "dunder.routes" must be a string.'],
    ['{ "dunder": null }', 'package.json: "dunder" must be an object'],
    ['{ "dunder": "static" }', 'package.json: "dunder" must be an object'],
    ['{', 'package.json is not valid JSON'],
  ])('refuse the package.json %s', (content, message) => {
    const { status, stderr } = build({ 'package.json': content, 'routes/a.ts': '' })
    expect([status, stderr.slice(0, message.length)]).toEqual([1, message])
  })

  it.each([
    ['--precedence=best', 'The precedence is "wildcard" or "static", not "best".'],
    ['--out=routes/table.ts', 'routes/table.ts would be read as a route.'],
    ['--out=routes', 'routes is a folder.'],
    ['--routes=', 'The setting "routes" is empty.'],
  ])('refuse %s', (option, message) => {
    const { status, stderr } = build(empty('routes/a.ts'), option)
    expect([status, stderr.slice(0, message.length)]).toEqual([2, message])
  })
})

describe('symbolic links', () => {
  it('are followed, but not into nothing or round in a circle', () => {
    const { root, dunder, read } = build(empty('routes/a/one.ts', 'routes/b/two.ts', 'shared/x.ts'))
    const links = {
      linked: '../shared',
      dangling: 'nowhere',
      itself: 'itself',
      'a/up': '..',
      'a/b': '../b',
      'b/a': '../a',
    }
    for (const [name, target] of Object.entries(links)) {
      symlinkSync(target, join(root, 'routes', name))
    }
    expect(dunder('build').stderr).toBe('')
    expect(read().match(/(?<=^ +')\/[^']*(?=': {)/gm)).toEqual([
      '/a/b/two',
      '/a/one',
      '/b/a/one',
      '/b/two',
      '/linked/x',
    ])
  })
})
