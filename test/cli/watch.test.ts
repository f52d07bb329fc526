import { readFileSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { projectOf } from '../support/project.ts'
import { cli, start } from '../support/server.ts'

function watching(files) {
  const { root, write } = projectOf(files)
  const { output, stop } = start(process.execPath, [cli, 'build', '--watch'], { cwd: root })
  onTestFinished(stop)
  const at = (name) => join(root, name)
  const paths = () =>
    readFileSync(at('routes.gen.ts'), 'utf8').match(/(?<=^ +')\/[^']*(?=': {)/gm) ?? []
  return {
    at,
    write,
    output,
    hasRoutes: (...expected) => vi.waitFor(() => expect(paths()).toEqual(expected), 20_000),
    hasSaid: (text) => vi.waitFor(() => expect(output()).toContain(text), 20_000),
  }
}

describe('dunder build --watch', () => {
  it('follows files and folders that are added, renamed and deleted', async () => {
    const { at, write, hasRoutes } = watching({ 'routes/a.ts': '' })
    await hasRoutes('/a')
    write('routes/b/c/d.ts')
    await hasRoutes('/a', '/b/c/d')
    renameSync(at('routes/b'), at('routes/e'))
    await hasRoutes('/a', '/e/c/d')
    rmSync(at('routes/a.ts'))
    await hasRoutes('/e/c/d')
    rmSync(at('routes.gen.ts'))
    await hasRoutes('/e/c/d')
  })

  it('tells of a mistake, and goes on once it is mended', async () => {
    const { write, output, hasRoutes, hasSaid } = watching({ 'routes/a.ts': '' })
    await hasRoutes('/a')
    write('routes/b.ts', "export default class extends HttpController<'/c'> {}")
    await hasSaid("routes/b.ts says it is at '/c'")
    write('routes/b.ts', "export default class extends HttpController<'/b'> {}")
    await hasRoutes('/a', '/b')
    expect(output().match(/says it is at/g)).toHaveLength(1)
  })

  it('waits for a routes folder that is not there yet', async () => {
    const { write, hasRoutes, hasSaid } = watching({})
    await hasSaid('There is no folder routes.')
    write('routes/a.ts')
    await hasRoutes('/a')
  })
})
