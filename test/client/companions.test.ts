import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { projectOf } from '../support/project.ts'

const group = `import { defineRoutes } from 'dunder/routing'
import '../app/setup.ts'
throw new Error('The build ran this file')
export default defineRoutes((router) => { router.get('/', () => 1) })`

function built(files, ...args) {
  const project = projectOf(files)
  const build = () => expect(project.dunder('build', ...args)).toMatchObject({ status: 0 })
  build()
  return { ...project, build, at: (name = '') => join(project.root, 'routes.gen.types', name) }
}

describe("the types of an app's groups", () => {
  it('are in a folder that git ignores, written without running the groups', () => {
    const { at } = built({ 'routes/api.routes.ts': group, 'routes/v2/api.routes.json': '[]' })
    expect(readdirSync(at()).sort()).toEqual(['.gitignore', '1-api.types.ts', '2-api.types.ts'])
    expect(readFileSync(at('.gitignore'), 'utf8')).toMatch(/^\*$/m)
  })

  it('are the same wherever the project is, and are not written again', () => {
    const [one, other] = [1, 2].map(() => built({ 'routes/api.routes.ts': group }))
    const [file, twin] = [one.at('1-api.types.ts'), other.at('1-api.types.ts')]
    expect(readFileSync(file, 'utf8')).toBe(readFileSync(twin, 'utf8'))
    const written = () => statSync(file, { bigint: true }).mtimeNs
    const before = written()
    one.build()
    expect(written()).toBe(before)
  })

  it('follow the manifest to another folder', () => {
    const { root } = built({ 'routes/api.routes.ts': group }, '--out', 'made/here/table.ts')
    const copy = readFileSync(join(root, 'made/here/table.types/1-api.types.ts'), 'utf8')
    expect(copy).toContain("import '../../../app/setup.ts'")
  })

  it('do not stop the build while a group has a syntax error, and come back after it', () => {
    const { at, write, build } = built({ 'routes/api.routes.ts': `${group} router.get(` })
    expect(readFileSync(at('1-api.types.ts'), 'utf8')).not.toContain('router.get')
    write('routes/api.routes.ts', group)
    build()
    expect(readFileSync(at('1-api.types.ts'), 'utf8')).toContain('router.get')
  })

  it("go with their groups, but a file of the user's stays", () => {
    const { root, at, write, build } = built({ 'routes/api.routes.ts': group })
    write('routes.gen.types/notes.txt', 'mine')
    rmSync(join(root, 'routes/api.routes.ts'))
    build()
    expect(readdirSync(at())).toEqual(['notes.txt'])
    rmSync(at('notes.txt'))
    build()
    expect(existsSync(at())).toBe(false)
  })
})
