import { join, relative, resolve } from 'node:path'
import { build } from '../build/build.ts'
import { bundle } from '../bundle/bundle.ts'
import { assertReplaceable, writeBundle } from '../bundle/out-folder.ts'
import type { Command } from '../command.ts'
import { Failure } from '../failure.ts'
import { projectOptions, readProject } from '../project.ts'
import { chooseRuntime, runtimeOption } from '../runtimes.ts'
import { explainFileErrors } from '../scaffold/file-errors.ts'

const command: Command = {
  description: 'Write the app to dist/ for deploying, with a chunk for each route',
  options: {
    runtime: runtimeOption,
    outdir: { value: '<dir>', description: 'The folder to write (dist)' },
    external: { value: '<a,b>', description: 'Packages to load from node_modules at run time' },
    ...projectOptions,
  },
  async run(options) {
    const project = readProject(options)
    const runtime = chooseRuntime(options)
    const outdir = String(options.outdir ?? 'dist')
    if (!outdir) throw new Failure('The setting "outdir" is empty. Give a path.', 2)
    const source = [project.routes, resolve('public')].find((folder) =>
      join(resolve(outdir), '/').startsWith(join(folder, '/')),
    )
    if (source) {
      throw new Failure(
        `${outdir} is inside ${relative('.', source)}, which is served. Name another folder.`,
        2,
      )
    }
    const external = String(options.external ?? '').match(/[^\s,]+/g) ?? []
    explainFileErrors(outdir, () => assertReplaceable(outdir))

    for (const warning of build(project).warnings) console.warn(`Warning: ${warning}\n`)
    const bundled = await bundle(project, { runtime, outdir, external })
    explainFileErrors(outdir, () => writeBundle(outdir, bundled))

    const modules = [...bundled.files].filter(([path]) => path.endsWith('.js'))
    const size = Math.ceil(modules.reduce((sum, [, { length }]) => sum + length, 0) / 1024)
    console.log(
      `${join(outdir, 'main.js')} written for ${runtime}: ${modules.length} modules, ${size} KiB`,
    )
    return undefined
  },
}

export default command
