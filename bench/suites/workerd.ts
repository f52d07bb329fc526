import { median, quantile } from '../measure.ts'
import { contenders } from '../routing/contenders.ts'
import { bundle, writeApps } from '../routing/generate.ts'
import { checkAnswer, requestOf } from '../routing/probe.ts'
import { mixedApp, type Probe } from '../routing/workloads.ts'
import { load } from '../workerd/load.ts'
import { type Server, serve } from '../workerd/serve.ts'

// Short rounds keep a contender and the bare handler within one mood of a shared machine.
const rounds = 41
const milliseconds = 50
/** Long enough for V8 to have optimised what every request runs. */
const warmUp = 1500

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
    await load(port, probes, warmUp)
  }
  for (let round = 0; round < rounds; round++) {
    for (const { port, rates } of round % 2 ? runs : runs.toReversed()) {
      rates.push(await load(port, probes, milliseconds))
    }
  }
  return Object.fromEntries(runs.map(({ name, rates }) => [name, rates]))
}

/** Prints each share of all the rounds together, and the range of the middle half of them. */
function print(workload: string, { bare = [], ...others }: Record<string, number[]>): void {
  const cells = Object.entries(others).map(([name, rates]) => {
    const shares = rates.map((rate, round) => Math.round((100 * rate) / (bare[round] as number)))
    const share = Math.round((100 * sum(rates)) / sum(bare))
    return `${name} ${share}% (${quantile(shares, 0.25)}–${quantile(shares, 0.75)})`
  })
  const floor = `bare ${Math.round(median(bare)).toLocaleString('en')}/s`
  console.log(`${workload.padEnd(44)} ${floor.padEnd(15)} ${cells.join('  ')}`)
}

// A median would leave out the rounds with a pause for garbage, which is part of the cost.
function sum(rates: number[]): number {
  return rates.reduce((total, rate) => total + rate, 0)
}
