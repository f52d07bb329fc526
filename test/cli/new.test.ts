import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import own from '../../package.json' with { type: 'json' }
import { projectOf } from '../support/project.ts'
import { repo } from '../support/server.ts'

// What a new app does once it is installed is tested in test/package/.
describe('dunder new', { timeout: 180_000 }, () => {
  it('writes an app for Workers that carries this very copy of Dunder', () => {
    const { root, dunder } = projectOf({ 'Café Shop!/.git/HEAD': '' })
    const { status, stdout, stderr } = dunder('new', 'Café Shop!')
    expect(status, stderr).toBe(0)
    expect(stdout).toContain("  cd 'Café Shop!'\n  npm install\n  npm start\n")

    const app = join(root, 'Café Shop!')
    const read = (name) => readFileSync(join(app, name), 'utf8')
    expect(readdirSync(app).sort()).toEqual([
      ...['.git', '.gitignore', 'README.md', 'app', 'package.json', 'pnpm-workspace.yaml'],
      ...['public', 'routes', 'routes.gen.ts', 'test', 'tsconfig.json', 'vendor', 'wrangler.toml'],
    ])
    expect(read('wrangler.toml')).toContain('name = "cafe-shop"')
    expect(read('README.md')).not.toContain('{{')
    const tarball = `vendor/dunder-${own.version}.tgz`
    expect(JSON.parse(read('package.json'))).toMatchObject({
      name: 'cafe-shop',
      scripts: { check: 'dunder check && tsc', deploy: 'dunder check && wrangler deploy' },
      dunder: { precedence: 'static' },
      dependencies: { dunder: `file:${tarball}`, hono: own.devDependencies.hono },
    })
    expect(read('pnpm-workspace.yaml')).toBe(
      'allowBuilds:\n  esbuild: true\n  node: true\n  workerd: true\n',
    )
    const packed = execFileSync('tar', ['-tzf', tarball], { cwd: app, encoding: 'utf8' })
    expect(packed.split('\n')).toEqual(
      expect.arrayContaining(['package/dist/index.d.ts', 'package/dist/cli/main.js']),
    )
  })

  it('takes a path from where npm run dunder was typed, and cuts the name to 63 characters', () => {
    const { root } = projectOf({})
    const name = 'a'.repeat(64)
    const script = ['--prefix', repo, 'run', '--ignore-scripts', 'dunder']
    execFileSync('npm', [...script, '--', 'new', `apps/${name}`, '--runtime=bun'], { cwd: root })
    const manifest = JSON.parse(readFileSync(join(root, 'apps', name, 'package.json'), 'utf8'))
    expect(manifest.name).toBe('a'.repeat(63))
    expect(manifest.scripts.test).toBe('dunder build && bun test')
    expect(manifest.scripts.serve).toBe(
      'dunder check && dunder bundle --runtime bun && bun dist/server.js',
    )
  })

  it.each([
    [[], 2, 'Name one folder'],
    [['a', 'b'], 2, 'Name one folder'],
    [['a', '--runtime', 'php'], 2, 'The runtime is workers, deno, bun or node, not "php".'],
    [['.'], 1, '. already holds notes.txt.'],
    [['notes.txt'], 1, 'notes.txt is a file.'],
    [['notes.txt/app'], 1, 'Cannot write notes.txt/app.'],
  ])('refuses %j and writes nothing', (args, exitCode, cause) => {
    const { root, dunder } = projectOf({ 'notes.txt': 'mine' })
    const { status, stderr } = dunder('new', ...args)
    expect(stderr).toContain(cause)
    expect(status).toBe(exitCode)
    expect(readdirSync(root)).toEqual(['notes.txt'])
  })
})
