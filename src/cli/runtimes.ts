import { type ChildProcess, spawn } from 'node:child_process'
import type { EventEmitter } from 'node:events'
import { existsSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import type { Option, OptionValues } from './command.ts'
import { Failure } from './failure.ts'

const runtimes = ['workers', 'deno', 'bun'] as const

export type Runtime = (typeof runtimes)[number]

export const runtimeOption: Option = {
  value: '<workers|deno|bun>',
  description: 'The runtime (the one whose config file is here)',
}

const configFiles: Record<Runtime, string[]> = {
  workers: ['wrangler.toml', 'wrangler.json', 'wrangler.jsonc'],
  deno: ['deno.json', 'deno.jsonc'],
  bun: ['bunfig.toml', 'bun.lock'],
}

export function isConfiguredFor(runtime: Runtime): boolean {
  return configFiles[runtime].some((file) => existsSync(file))
}

/** The runtime named on the command line, or else the one the project is configured for. */
export function chooseRuntime({ runtime }: OptionValues): Runtime {
  if (runtime === undefined) return runtimes.find(isConfiguredFor) ?? 'workers'
  const chosen = runtimes.find((name) => name === runtime)
  if (!chosen) throw new Failure(`The runtime is workers, deno or bun, not "${runtime}".`, 2)
  return chosen
}

interface ToolOptions {
  env?: object
  /** What the tool is sent when this process is terminated or loses its terminal. */
  stopSignal?: NodeJS.Signals
  /** Each `restart` event ends the tool and starts it again. */
  control?: EventEmitter
}

/** Runs a tool from the project's packages or from PATH to its end, and gives its exit code. */
export function runTool(
  [tool = '', ...args]: string[],
  { env, stopSignal = 'SIGTERM', control }: ToolOptions = {},
): Promise<number> {
  const PATH = [...binFolders(process.cwd()), process.env.PATH].join(delimiter)
  // On Windows a package's command is a batch file, which only a shell can start.
  const shell = process.platform === 'win32'
  return new Promise((resolve, reject) => {
    let afterExit: 'end' | 'restart' | undefined
    const start = (): ChildProcess =>
      spawn(tool, shell ? args.map((arg) => `"${arg}"`) : args, {
        stdio: 'inherit',
        shell,
        env: { ...process.env, ...env, PATH },
      })
        .on('error', (error) =>
          reject(
            new Failure(`Cannot start ${tool} (${error.message}). Try: npm install -D ${tool}`),
          ),
        )
        .on('exit', (code) => {
          if (afterExit !== 'restart') return resolve(code ?? 1)
          afterExit = undefined
          child = start()
        })
    let child = start()
    const stop = (signal: NodeJS.Signals, then: typeof afterExit): void => {
      if (afterExit !== 'end') afterExit = then
      child.kill(signal)
    }
    process.on('SIGINT', () => stop('SIGINT', 'end'))
    // wrangler's launcher does not pass a hang-up on, and would leave its server running.
    for (const signal of ['SIGTERM', 'SIGHUP']) process.on(signal, () => stop(stopSignal, 'end'))
    control?.on('restart', () => stop(stopSignal, 'restart'))
  })
}

function binFolders(folder: string): string[] {
  const above = dirname(folder) === folder ? [] : binFolders(dirname(folder))
  return [join(folder, 'node_modules', '.bin'), ...above]
}

/** wrangler reads .dev.vars on its own; Deno and Bun are given the same file. */
export function variableFlags(): string[] {
  return existsSync('.dev.vars') ? ['--env-file=.dev.vars'] : []
}
