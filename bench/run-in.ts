import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'

const commands = { bun: ['bun'], deno: ['deno', 'run', '--allow-all'] } as const

/** Runs a script in a fresh process of Bun and then of Deno, with its output shown. */
export function runInEach(script: URL, args: string[] = []): void {
  for (const [runtime, [command, ...flags]] of Object.entries(commands)) {
    console.log(`\n## ${runtime}`)
    execFileSync(command, [...flags, fileURLToPath(script), ...args], { stdio: 'inherit' })
  }
}
