import { type ChildProcess, spawn, spawnSync } from 'node:child_process'
import type { EventEmitter } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import type { Option, OptionValues } from './command.ts'
import { Failure } from './failure.ts'
import { readJson } from './read-json.ts'

const runtimes = ['workers', 'deno', 'bun', 'node'] as const

export type Runtime = (typeof runtimes)[number]

export const runtimeOption: Option = {
  value: '<workers|deno|bun|node>',
  description: 'The runtime (the one whose config file is here)',
}

const configFiles = {
  workers: ['wrangler.toml', 'wrangler.json', 'wrangler.jsonc'],
  deno: ['deno.json', 'deno.jsonc'],
  bun: ['bunfig.toml', 'bun.lock'],
}

export function isConfiguredFor(runtime: Runtime): boolean {
  if (runtime !== 'node') return configFiles[runtime].some((file) => existsSync(file))
  // Node has no config file, but an app needs the adapter to be served there.
  const manifest = existsSync('package.json') ? readJson('package.json', 'package.json') : undefined
  return Object.hasOwn(
    (manifest as { dependencies?: object })?.dependencies ?? {},
    '@hono/node-server',
  )
}

/** wrangler's config file, if there is one. */
export function wranglerConfig(): { file: string; text: string } | undefined {
  const file = configFiles.workers.findLast((name) => existsSync(name))
  return file ? { file, text: readFileSync(file, 'utf8') } : undefined
}

/** The command of this tool that wrangler's config has it run before it serves or deploys. */
export function wranglerBuildCommand(): 'build' | 'bundle' | undefined {
  const found = /^[^#\n]*\bcommand\b.*\bdunder (build|bundle)\b/m.exec(wranglerConfig()?.text ?? '')
  return found?.[1] as 'build' | 'bundle' | undefined
}

/** The runtime named on the command line, or else the one the project is configured for. */
export function chooseRuntime({ runtime }: OptionValues): Runtime {
  if (runtime === undefined) return runtimes.find(isConfiguredFor) ?? 'workers'
  const chosen = runtimes.find((name) => name === runtime)
  if (!chosen) throw new Failure(`The runtime is workers, deno, bun or node, not "${runtime}".`, 2)
  return chosen
}

// On Windows a package's command is a batch file, which only a shell can start.
const needsShell = process.platform === 'win32'

interface ToolOptions {
  /** Further variables. It is called at each start. */
  env?: () => object
  /** What the tool is sent when this process is terminated or loses its terminal. */
  stopSignal?: NodeJS.Signals
  /** Each `restart` event ends the tool and starts it again. */
  control?: EventEmitter
  /** If given, a tool that fails is started again by the next `restart` event. */
  onCrash?: (() => void) | undefined
}

/** Runs a tool from the project's packages or from PATH to its end, and gives its exit code. */
export function runTool(
  [tool = '', ...args]: string[],
  { env, stopSignal = 'SIGTERM', control, onCrash }: ToolOptions = {},
): Promise<number> {
  const PATH = [...binFolders(process.cwd()), process.env.PATH].join(delimiter)
  const binary = tool === 'deno' ? denoBinary(PATH) : undefined
  const shell = needsShell && !binary
  return new Promise((resolve, reject) => {
    let afterExit: 'end' | 'restart' | undefined
    const start = (): ChildProcess =>
      spawn(binary ?? tool, shell ? args.map((arg) => `"${arg}"`) : args, {
        stdio: 'inherit',
        shell,
        env: { ...process.env, ...env?.(), PATH },
      })
        .on('error', (error) =>
          reject(
            new Failure(`Cannot start ${tool} (${error.message}). Try: npm install -D ${tool}`),
          ),
        )
        .on('exit', (code) => {
          child = undefined
          if (code && !afterExit && onCrash) onCrash()
          else goOn(code ?? 1)
        })
    const goOn = (code: number): void => {
      if (afterExit === 'restart') {
        afterExit = undefined
        child = start()
      } else resolve(code)
    }
    let child: ChildProcess | undefined = start()
    const stop = (signal: NodeJS.Signals, then: typeof afterExit): void => {
      if (afterExit !== 'end') afterExit = then
      if (child) child.kill(signal)
      else goOn(1)
    }
    process.on('SIGINT', () => stop('SIGINT', 'end'))
    // wrangler's launcher does not pass a hang-up on, and would leave its server running.
    for (const signal of ['SIGTERM', 'SIGHUP']) process.on(signal, () => stop(stopSignal, 'end'))
    control?.on('restart', () => stop(stopSignal, 'restart'))
  })
}

/** After an install by pnpm or by Deno, the `deno` command is a launcher that passes no signal on. */
function denoBinary(PATH: string): string | undefined {
  const { status, stdout } = spawnSync('deno', ['run', '--no-config', '--allow-read', '-'], {
    input: 'console.log(Deno.execPath())',
    encoding: 'utf8',
    shell: needsShell,
    env: { ...process.env, PATH },
  })
  return status === 0 && existsSync(stdout.trim()) ? stdout.trim() : undefined
}

function binFolders(folder: string): string[] {
  const above = dirname(folder) === folder ? [] : binFolders(dirname(folder))
  return [join(folder, 'node_modules', '.bin'), ...above]
}
