import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { median } from '../measure.ts'
import { repo, writeFiles } from '../routing/generate.ts'
import { dunderApp, emptyApp, honoApp, probe } from '../startup/schema-app.ts'
import { packForWorkerd, timeWorkerd } from '../startup/workerd.ts'

type Timer = () => number | Promise<number>

const script = join(import.meta.dirname, '../startup/first-response.ts')
// Both runtimes would otherwise keep what they compiled, which a cold start does not have.
const commands = { bun: ['bun'], deno: ['deno', 'run', '--allow-all', '--no-code-cache'] } as const
const env = { ...process.env, BUN_RUNTIME_TRANSPILER_CACHE_PATH: '0' }
const rounds = 11

/** From loading what `dunder bundle` writes to the first response, in fresh processes. */
export default async function coldStart(): Promise<void> {
  const apps = [emptyApp, honoApp(300), dunderApp(1), dunderApp(300), dunderApp(3000)]
  const folders = apps.map((files, index) => writeFiles(`cold-start/${index}`, files))
  for (const runtime of ['bun', 'deno', 'workers'] as const) {
    const timers: Timer[] = []
    for (const folder of folders) timers.push(await prepare(folder, runtime))
    const samples = timers.map((): number[] => [])
    for (let round = 0; round < rounds; round++) {
      for (const [index, time] of timers.entries()) samples[index]?.push(await time())
    }
    const [empty = 0, ...times] = samples.map(median)
    // workerd is timed from outside, so its own start is taken off.
    const [hono = 0, one = 0, small = 0, large = 0] = times.map((time) =>
      runtime === 'workers' ? time - empty : time,
    )
    const print = (routes: string, time: number, note: string): void =>
      console.log(`${`${runtime}, ${routes}`.padEnd(24)} Dunder ${time.toFixed(1)} ms  ${note}`)
    print('1 route', one, '')
    print('300 routes', small, `Hono ${hono.toFixed(1)} ms  ${(hono / small).toFixed(2)}× sooner`)
    print('3000 routes', large, `${(large / small).toFixed(2)}× the time of 300`)
  }
}

async function prepare(cwd: string, runtime: 'bun' | 'deno' | 'workers'): Promise<Timer> {
  const args = [join(repo, 'src/cli/main.ts'), 'bundle', '--runtime', runtime, '--outdir', runtime]
  execFileSync(process.execPath, args, { cwd, stdio: ['ignore', 'ignore', 'inherit'] })
  if (runtime === 'workers') {
    const packed = await packForWorkerd(join(cwd, runtime))
    return () => timeWorkerd(packed, probe)
  }
  const [command, ...flags] = commands[runtime]
  const words = [...flags, script, join(cwd, runtime, 'main.js'), JSON.stringify(probe)]
  return () => Number(execFileSync(command, words, { env, encoding: 'utf8' }))
}
