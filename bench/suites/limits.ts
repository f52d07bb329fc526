import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { runInEach } from '../run-in.ts'

/** Whether time and memory grow in step with what a client sends, and how soon a limit refuses. */
export default function limitsSuite(): void {
  runInEach(new URL('../limits/time.ts', import.meta.url))
  console.log('\n## deno, memory allocated')
  const flags = '--v8-flags=--expose-gc,--min-semi-space-size=128,--max-semi-space-size=128'
  const script = fileURLToPath(new URL('../limits/memory.ts', import.meta.url))
  execFileSync('deno', ['run', '--allow-all', flags, script], { stdio: 'inherit' })
}
