import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { median } from '../measure.ts'
import { contenders } from '../routing/contenders.ts'
import { bundle, writeApps } from '../routing/generate.ts'
import { mixedApp } from '../routing/workloads.ts'

const script = join(import.meta.dirname, '../startup/first-response.ts')
// Both runtimes would otherwise keep what they compiled, which a cold start does not have.
const commands = { bun: ['bun'], deno: ['deno', 'run', '--allow-all', '--no-code-cache'] } as const
const env = { ...process.env, BUN_RUNTIME_TRANSPILER_CACHE_PATH: '0' }
const rounds = 9

/** From loading a minified bundle of 1,000 routes to its first response, in fresh processes. */
export default function startup(): void {
  const app = mixedApp(1000)
  const probe = JSON.stringify(app.probes['three levels of context']?.[0])
  const { Dunder, Hono } = contenders
  const entries = writeApps('startup', app, { Hono, 'one file': Dunder, 'split by route': Dunder })
  // wrangler makes one file, all of which is parsed at start. Other bundlers can keep imports lazy.
  const bundles = Object.entries(entries).map(([name, entry]) => ({
    name,
    file: bundle(entry, { minify: true, splitting: name === 'split by route' }).file,
  }))
  for (const [runtime, [command, ...flags]] of Object.entries(commands)) {
    const time = ({ file }: { file: string }): number =>
      Number(execFileSync(command, [...flags, script, file, probe], { env, encoding: 'utf8' }))
    const samples = Array.from({ length: rounds }, () => bundles.map(time))
    const medianAt = (index: number): number => median(samples.map((row) => row[index] as number))
    const hono = medianAt(0)
    for (const [index, { name }] of [...bundles.entries()].slice(1)) {
      const own = medianAt(index)
      const times = `Dunder ${own.toFixed(1)} ms  Hono ${hono.toFixed(1)} ms`
      const label = `${runtime}, 1000 routes, ${name}`
      console.log(`${label.padEnd(44)} ${times}  ${(hono / own).toFixed(2)}× sooner`)
    }
  }
}
