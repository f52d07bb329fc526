import { EventEmitter } from 'node:events'
import { existsSync } from 'node:fs'
import { extname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build } from '../build/build.ts'
import { watch } from '../build/watch.ts'
import type { Command } from '../command.ts'
import { Failure } from '../failure.ts'
import { displayPath, projectOptions, readProject } from '../project.ts'
import {
  chooseRuntime,
  isConfiguredFor,
  type Runtime,
  runTool,
  runtimeOption,
  variableFlags,
} from '../runtimes.ts'

/** What to serve and where. `extra` holds the user's options for the runtime. */
interface Serving {
  entry: string
  host: string
  port: string
  extra: string[]
}

const bunHost = fileURLToPath(new URL(`../bun-host${extname(import.meta.url)}`, import.meta.url))

const servers: Record<Runtime, (serving: Serving) => string[]> = {
  workers: ({ entry, host, port, extra }) => [
    ...['wrangler', 'dev', ...(isConfiguredFor('workers') ? [] : [entry])],
    ...['--ip', host, '--port', port, ...extra],
  ],
  deno: ({ entry, host, port, extra }) => [
    ...['deno', 'serve', '--allow-all', '--watch', '--no-clear-screen'],
    ...['--host', host, '--port', port, ...variableFlags(), ...extra, entry],
  ],
  bun: ({ entry, port, extra }) => [
    ...['bun', '--watch', '--no-clear-screen', `--preload=${bunHost}`],
    ...[`--port=${port}`, ...variableFlags(), ...extra, entry],
  ],
}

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
    // A rename restarts Deno at once, and while it restarts it misses the manifest being written.
    const stopWatching = watch(project, () => runtime === 'deno' && control.emit('restart'))
    const server = servers[runtime]({ entry, host, port, extra })
    // On SIGTERM Deno stops serving but goes on watching. Every runtime ends on SIGINT.
    return runTool(server, { env: { DUNDER_HOST: host }, stopSignal: 'SIGINT', control }).finally(
      stopWatching,
    )
  },
}

export default command
