import { dirname } from 'node:path'
import type { Logger, Plugin } from 'vite'
import { build } from '../cli/build/build.ts'
import { type Output, watch } from '../cli/build/watch.ts'
import { Failure } from '../cli/failure.ts'
import { type Project, projectOptions, readProject } from '../cli/project.ts'
import { refuseUnknown } from '../primitives/known-keys.ts'
import { compileDecorators } from './decorators.ts'

/** The settings of `dunder build`. They win over those in package.json. Paths start at Vite's config file. */
export interface DunderPluginOptions {
  /** The routes folder. Default `routes`. */
  routes?: string | undefined
  /** The app folder. Default `app`, beside the routes folder. */
  app?: string | undefined
  /** The manifest. Default `routes.gen.ts`, beside the routes folder. */
  out?: string | undefined
  /** Whether `__` or a named sibling wins. Default `wildcard`. */
  precedence?: 'wildcard' | 'static' | undefined
}

/** A Vite plugin. The type names nothing of Vite's, so it fits whichever version the app has. */
export interface DunderPlugin {
  readonly name: string
}

/**
 * Keeps `routes.gen.ts` current inside Vite and Vitest, and compiles Dunder's decorators.
 *
 * @example
 * export default defineConfig({ plugins: [dunder(), cloudflare()] })
 */
export function dunder(options: DunderPluginOptions = {}): DunderPlugin {
  const settings = checkedSettings(options)
  let startWatching: () => () => void
  let stopBuildWatch: (() => void) | undefined
  // A restart makes the next server before it closes this one, so each has a watcher of its own.
  const stopByEnvironment = new WeakMap<object, () => void>()

  const plugin: Plugin = {
    name: 'dunder',
    enforce: 'pre',
    apply: (_, { isPreview }) => !isPreview,

    // The earliest hook that knows the folder. Vite looks for the app's imports soon after it.
    configResolved({ configFile, root, logger, command, server, build: { watch: rebuilds } }) {
      const output = outputTo(logger)
      try {
        const project = projectIn(configFile ? dirname(configFile) : root, settings)
        const { warnings } = build(project)
        // A watcher gives the warnings itself.
        const isWatched = command === 'serve' ? server.watch !== null : rebuilds
        if (!isWatched) for (const warning of warnings) output.warn(`Warning: ${warning}\n`)
        startWatching = () => watch(project, undefined, output)
      } catch (error) {
        // Vite prints the stack, and Dunder's own would only bury the message.
        if (error instanceof Failure) error.stack = error.message
        throw error
      }
    },

    configureServer({ config, environments }) {
      if (config.server.watch !== null) stopByEnvironment.set(environments.client, startWatching())
    },
    closeBundle() {
      stopByEnvironment.get(this.environment)?.()
    },

    buildStart() {
      if (this.environment.mode === 'build' && this.meta.watchMode)
        stopBuildWatch ??= startWatching()
    },
    closeWatcher() {
      stopBuildWatch?.()
      stopBuildWatch = undefined
    },

    transform: compileDecorators,
  }
  return plugin
}

function checkedSettings(options: DunderPluginOptions): Record<string, string> {
  const given = Object.entries(options).filter(([, value]) => value !== undefined)
  refuseUnknown('dunder()', options, Object.keys(projectOptions))
  for (const [name, value] of given) {
    if (typeof value !== 'string') throw new TypeError(`dunder(): "${name}" must be a string.`)
  }
  return Object.fromEntries(given)
}

/** The project as `dunder build` would read it in a folder. Vite can be started from any other. */
function projectIn(folder: string, settings: Record<string, string>): Project {
  const start = process.cwd()
  if (folder === start) return readProject(settings)
  process.chdir(folder)
  try {
    return readProject(settings)
  } finally {
    process.chdir(start)
  }
}

function outputTo(logger: Logger): Output {
  return {
    log: (message) => logger.info(`[dunder] ${message}`),
    warn: (message) => logger.warn(`[dunder] ${message}`),
    error: (message) => logger.error(`[dunder] ${message}`),
  }
}
