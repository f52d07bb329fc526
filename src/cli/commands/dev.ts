import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { build } from '../build/build.ts'
import { watch } from '../build/watch.ts'
import type { Command } from '../command.ts'
import { Failure } from '../failure.ts'
import { projectOptions, readProject } from '../project.ts'
import { chooseRuntime, type Runtime, runTool, runtimeOption } from '../runtimes.ts'

type Server = (entry: string, port: string, extra: string[]) => string[]

// wrangler reads .dev.vars on its own; the other two are given the same file.
const variables = (): string[] => (existsSync('.dev.vars') ? ['--env-file=.dev.vars'] : [])

const servers: Record<Runtime, Server> = {
  workers: (_entry, port, extra) => ['wrangler', 'dev', '--port', port, ...extra],
  deno: (entry, port, extra) => [
    ...['deno', 'serve', '--allow-all', '--watch', '--no-clear-screen', '--host', '127.0.0.1'],
    ...['--port', port, ...variables(), ...extra, entry],
  ],
  bun: (entry, port, extra) => [
    ...['bun', '--watch', '--no-clear-screen', `--port=${port}`],
    ...[...variables(), ...extra, entry],
  ],
}

const command: Command = {
  arguments: '[-- options for the runtime]',
  description: 'Build, watch and serve the app',
  options: {
    runtime: runtimeOption,
    port: { value: '<port>', description: 'The port (PORT, or 8787)' },
    ...projectOptions,
  },
  passesThrough: true,
  async run(options, extra) {
    const project = readProject(options)
    const server = servers[chooseRuntime(options)]
    const port = String(options.port ?? process.env.PORT ?? 8787)
    if (!/^\d+$/.test(port) || Number(port) > 65535)
      throw new Failure(`"${port}" is not a port.`, 2)
    // Watching outlives a mistake, but there must be one good manifest to start from.
    build(project)
    const stopWatching = watch(project)
    return runTool(server(join(project.app, 'main.ts'), port, extra)).finally(stopWatching)
  },
}

export default command
