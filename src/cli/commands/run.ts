import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { build } from '../build/build.ts'
import type { Command } from '../command.ts'
import { Failure } from '../failure.ts'
import { displayPath, projectOptions, readProject } from '../project.ts'
import { runInProcess } from '../run/in-process.ts'
import { runInWorker } from '../run/in-worker.ts'
import { chooseRuntime, runtimeOption } from '../runtimes.ts'

const command: Command = {
  arguments: '[group] [command] [its arguments and options]',
  description: "Run one of the app's commands, or list them if none is named",
  options: {
    runtime: runtimeOption,
    env: { value: '<name>', description: "On Workers, the environment of wrangler's config" },
    'persist-to': { value: '<dir>', description: 'On Workers, the local state (.wrangler/state)' },
    ...projectOptions,
  },
  passesThrough: true,
  async run(options, words) {
    const project = readProject(options)
    const runtime = chooseRuntime(options)
    const { env, 'persist-to': persist } = options as Record<string, string | undefined>
    if (runtime !== 'workers' && (env ?? persist) !== undefined) {
      throw new Failure(`--env and --persist-to are for Workers, and the runtime is ${runtime}.`, 2)
    }
    build(project)
    const main = join(project.app, 'main.ts')
    if (!existsSync(main)) {
      throw new Failure(`There is no ${displayPath(project, main)}. Commands run in its app.`)
    }
    return runtime === 'workers'
      ? runInWorker(main, words, { env, persist })
      : runInProcess(main, words, runtime)
  },
}

export default command
