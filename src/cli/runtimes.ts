import { spawn } from 'node:child_process'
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

/**
 * Runs a tool from the project's packages or from PATH to its end, and gives its exit code.
 * `stopSignal` is what the tool is sent when this process is terminated or loses its terminal.
 */
export function runTool(
  [tool = '', ...args]: string[],
  env: object = {},
  stopSignal: NodeJS.Signals = 'SIGTERM',
): Promise<number> {
  const PATH = [...binFolders(process.cwd()), process.env.PATH].join(delimiter)
  // On Windows a package's command is a batch file, which only a shell can start.
  const shell = process.platform === 'win32'
  const child = spawn(tool, shell ? args.map((arg) => `"${arg}"`) : args, {
    stdio: 'inherit',
    shell,
    env: { ...process.env, ...env, PATH },
  })
  process.on('SIGINT', () => child.kill('SIGINT'))
  // wrangler's launcher does not pass a hang-up on, and would leave its server running.
  for (const signal of ['SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill(stopSignal))
  return new Promise((resolve, reject) => {
    child.on('exit', (code) => resolve(code ?? 1))
    child.on('error', (error) =>
      reject(new Failure(`Cannot start ${tool} (${error.message}). Try: npm install -D ${tool}`)),
    )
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
