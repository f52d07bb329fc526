import { median } from '../measure.ts'
import { contenders } from '../routing/contenders.ts'
import { bundle, writeApps } from '../routing/generate.ts'
import { checkAnswer, requestOf } from '../routing/probe.ts'
import { mixedApp, type Probe } from '../routing/workloads.ts'
import { load } from '../workerd/load.ts'
import { type Server, serve } from '../workerd/serve.ts'

const rounds = 7
const milliseconds = 120

/** Requests a second from workerd over loopback, as shares of what a bare handler gets. */
export default async function workerd(): Promise<void> {
  for (const app of [mixedApp(200), mixedApp(1000)]) {
    const entries = writeApps('workerd', app, contenders, 'workerd')
    const servers = new Map<string, Server>()
    try {
      for (const [name, entry] of Object.entries(entries)) {
        servers.set(name, await serve(bundle(entry).file))
      }
      for (const [title, probes] of Object.entries(app.probes)) {
        print(`${title}, ${app.routes.length} routes`, await measure(servers, probes))
      }
    } finally {
      for (const { stop } of servers.values()) stop()
    }
  }
}

/** Each server's rate in each round, after its answers are checked and it is warm. */
async function measure(
  servers: Map<string, Server>,
  probes: Probe[],
): Promise<Record<string, number[]>> {
  const runs = [...servers].map(([name, { port }]) => ({ name, port, rates: [] as number[] }))
  for (const { name, port } of runs) {
    for (const probe of probes) {
      await checkAnswer(name, probe, await fetch(requestOf(probe, `http://127.0.0.1:${port}`)))
    }
    await load(port, probes, 2 * milliseconds)
  }
  for (let round = 0; round < rounds; round++) {
    for (const { port, rates } of round % 2 ? runs : runs.toReversed()) {
      rates.push(await load(port, probes, milliseconds))
    }
  }
  return Object.fromEntries(runs.map(({ name, rates }) => [name, rates]))
}

/** Prints each median share, with the lowest and the highest of the rounds. */
function print(workload: string, { bare = [], ...others }: Record<string, number[]>): void {
  const cells = Object.entries(others).map(([name, rates]) => {
    const shares = rates.map((rate, round) => Math.round((100 * rate) / (bare[round] as number)))
    return `${name} ${median(shares)}% (${Math.min(...shares)}–${Math.max(...shares)})`
  })
  const floor = `bare ${Math.round(median(bare)).toLocaleString('en')}/s`
  console.log(`${workload.padEnd(44)} ${floor.padEnd(15)} ${cells.join('  ')}`)
}
