import { EventEmitter } from 'node:events'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { build } from '../build/build.ts'
import { watch } from '../build/watch.ts'
import type { Command } from '../command.ts'
import { devServers } from '../dev/servers.ts'
import { watchVariables } from '../dev/variables.ts'
import { Failure } from '../failure.ts'
import { displayPath, projectOptions, readProject } from '../project.ts'
import { chooseRuntime, isConfiguredFor, runTool, runtimeOption } from '../runtimes.ts'

const command: Command = {
  arguments: '[-- options for the runtime]',
  description: 'Build, watch and serve the app',
  options: {
    runtime: runtimeOption,
    port: { value: '<port>', description: 'The port (PORT, or 8787)' },
    host: { value: '<address>', description: 'The address to listen on (127.0.0.1)' },
    ...projectOptions,
  },
  passesThrough: true,
  async run(options, extra) {
    const project = readProject(options)
    const runtime = chooseRuntime(options)
    const host = String(options.host ?? '127.0.0.1')
    if (!host) throw new Failure('The host is empty. Give an address, such as 0.0.0.0.', 2)
    const port = String(options.port ?? (process.env.PORT || 8787))
    if (!/^\d+$/.test(port) || Number(port) > 65535) {
      throw new Failure(`"${port}" is not a port. Give a number up to 65535.`, 2)
    }
    // Watching outlives a mistake, but there must be one good manifest to start from.
    build(project)
    const entry = join(project.app, 'main.ts')
    // wrangler's config names an entry of its own.
    if (!existsSync(entry) && !(runtime === 'workers' && isConfiguredFor(runtime))) {
      const shown = displayPath(project, entry)
      throw new Failure(`There is no ${shown}. Create it, and default-export the app from it.`)
    }
    const control = new EventEmitter()
    const restart = (): void => void control.emit('restart')
    const variables = watchVariables(runtime, restart)
    const server = await devServers[runtime]({ project, entry, host, port, extra, restart })
    // A rename restarts Deno and Bun at once, and while they restart they miss the manifest being written.
    const stopWatching = watch(project, () => ['deno', 'bun'].includes(runtime) && restart())
    try {
      const env = (): object => ({ ...variables.latest(), DUNDER_HOST: host })
      // On SIGTERM Deno stops serving but goes on watching. Every runtime ends on SIGINT.
      const stopSignal = 'SIGINT'
      return await runTool(server.command, { env, stopSignal, control, onCrash: server.onCrash })
    } finally {
      stopWatching()
      variables.stop()
      await server.stop?.()
    }
  },
}

export default command
