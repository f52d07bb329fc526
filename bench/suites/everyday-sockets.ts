import { spawn } from 'node:child_process'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { contenders } from '../everyday/contenders.ts'
import { everydayApp, probes } from '../everyday/workloads.ts'
import { hasWrk, wrk } from '../everyday/wrk.ts'
import { median, report } from '../measure.ts'
import { bundle, writeApps } from '../routing/generate.ts'
import { checkAnswer, requestOf } from '../routing/probe.ts'
import type { Probe } from '../routing/workloads.ts'
import { type Server, serve } from '../workerd/serve.ts'

const rounds = 5

const runtimes: Record<string, { peers: string[]; start(entry: string): Promise<Server> }> = {
  bun: { peers: ['Hono', 'Elysia'], start: (entry) => listen(['bun'], entry) },
  deno: { peers: ['Hono', 'Elysia'], start: (entry) => listen(['deno', 'run', '-A'], entry) },
  workerd: { peers: ['Hono'], start: (entry) => serve(bundle(entry).file) },
}

/** The everyday app with CORS and security headers, over loopback with wrk. */
export default async function everydaySockets(): Promise<void> {
  if (!hasWrk()) return console.log('Skipped: wrk is not installed.')
  const entries = writeApps('everyday-sockets', everydayApp('headers'), contenders.headers)
  const subjects = Object.keys(entries).filter((name) => name.startsWith('Dunder'))
  const { 'POST, no length': _, ...workloads } = probes
  for (const [runtime, { peers, start }] of Object.entries(runtimes)) {
    console.log(`\n## ${runtime}`)
    const servers = new Map<string, Server>()
    try {
      for (const name of [...subjects, ...peers])
        servers.set(name, await start(entries[name] as string))
      for (const [title, list] of Object.entries(workloads)) {
        const rates = await measure(servers, list)
        for (const subject of subjects)
          report(
            title,
            Object.fromEntries([subject, ...peers].map((name) => [name, rates[name] ?? 0])),
          )
      }
    } finally {
      for (const { stop } of servers.values()) stop()
    }
  }
}

/** Each server's median rate, after its answers are checked and it has had a round to get warm. */
async function measure(
  servers: Map<string, Server>,
  list: Probe[],
): Promise<Record<string, number>> {
  const runs = [...servers].map(([name, { port }]) => ({ name, port, rates: [] as number[] }))
  for (const { name, port } of runs) {
    for (const probe of list)
      await checkAnswer(name, probe, await fetch(requestOf(probe, `http://127.0.0.1:${port}`)))
    await wrk(port, list)
  }
  for (let round = 0; round < rounds; round++) {
    for (const { port, rates } of round % 2 ? runs : runs.toReversed())
      rates.push(await wrk(port, list))
  }
  return Object.fromEntries(runs.map(({ name, rates }) => [name, median(rates)]))
}

async function listen([command = '', ...flags]: string[], entry: string): Promise<Server> {
  const script = join(import.meta.dirname, '../everyday/listen.ts')
  const child = spawn(command, [...flags, script, entry], {
    stdio: ['ignore', 'pipe', 'inherit'],
    env: { ...process.env, NODE_ENV: 'production' },
  })
  for await (const port of createInterface(child.stdout))
    return { port: Number(port), stop: () => child.kill('SIGKILL') }
  throw new Error(`${command} could not serve ${entry}`)
}
