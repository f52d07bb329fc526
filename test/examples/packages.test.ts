import { globSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { repo } from '../support/server.ts'

const read = (path) => readFileSync(join(repo, path), 'utf8')
const packagesIn = (path) => {
  const { dependencies, devDependencies } = JSON.parse(read(path))
  return Object.keys({ ...dependencies, ...devDependencies })
}

it('names no registry in the lock file', () => {
  expect(read('examples/package-lock.json')).not.toContain('"resolved"')
})

it('installs each package that an example lists', () => {
  // Vite comes with Vitest.
  const installed = [
    'dunder',
    'vite',
    ...['package.json', 'examples/package.json'].flatMap(packagesIn),
  ]
  const listed = globSync('examples/*/package.json', { cwd: repo }).flatMap(packagesIn)
  expect(listed).toContain('better-auth')
  expect(listed.filter((name) => !installed.includes(name))).toEqual([])
})

it("gives Dunder's build the versions that it asks for, though other packages want others", () => {
  const { packages } = JSON.parse(read('examples/package-lock.json'))
  const shared = Object.entries(JSON.parse(read('package.json')).dependencies).filter(
    ([name]) => `node_modules/${name}` in packages,
  )
  expect(packages[''].dependencies).toMatchObject(Object.fromEntries(shared))
})
