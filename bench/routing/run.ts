// Races the apps of a plan. To profile one workload with some of the contenders:
//   bun bench/routing/run.ts bench/.work/routing/plan.json context 'Dunder|Elysia'
import { readFileSync } from 'node:fs'
import process from 'node:process'
import { compare, type Operation, report } from '../measure.ts'
import { checkAnswer, type Fetcher, loadApp, requestOf } from './probe.ts'
import type { Heat, Plan } from './race.ts'
import type { Probe } from './workloads.ts'

const [file = '', workloads = '', chosen = ''] = process.argv.slice(2)
const plan = JSON.parse(readFileSync(file, 'utf8')) as Plan

/** Requests are made ahead, since making one costs more than routing it. */
function operationOf(app: Fetcher, probes: Probe[]): Operation {
  const requestAt = (count: number): Request => requestOf(probes[count % probes.length] as Probe)
  let requests = probes.map((_, count) => requestAt(count))
  const operation: Operation = (count) => app.fetch(requests[count % requests.length] as Request)
  // A body can be read once.
  if (probes.some(({ body }) => body !== undefined)) {
    operation.prepare = (from, length) => {
      requests = Array.from({ length }, (_, index) => requestAt(from + index))
    }
  }
  return operation
}

/** Each route's code is compiled by its own count of calls, so a larger app needs more to get warm. */
async function warmUp(operation: Operation, routes: number): Promise<void> {
  const deadline = performance.now() + 500
  for (let pass = 0; pass < 1000 && performance.now() < deadline; pass++) {
    operation.prepare?.(0, routes)
    for (let count = 0; count < routes; count++) await operation(count)
  }
}

async function runWorkload(title: string, heats: Heat[]): Promise<void> {
  const names = Object.keys(heats[0]?.entries ?? {}).filter((name) => name.match(chosen))
  const operations: Record<string, Operation> = {}
  for (const name of names) {
    for (const { routes, entries, probes } of heats) {
      const app = await loadApp(entries[name] as string)
      for (const probe of probes) await checkAnswer(name, probe, await app.fetch(requestOf(probe)))
      const operation = operationOf(app, probes)
      await warmUp(operation, probes.length)
      operations[`${name} ${routes}`] = operation
    }
  }
  const rates = await compare(operations, { rounds: 15, milliseconds: 40 })
  const rateOf = (name: string, { routes }: Heat): number => rates[`${name} ${routes}`] as number

  const peers = names.filter((name) => !name.startsWith('Dunder'))
  for (const heat of heats) {
    for (const subject of names.filter((name) => !peers.includes(name))) {
      const row = [subject, ...peers].map((name) => [name, rateOf(name, heat)])
      report(`${title}, ${heat.routes} routes`, Object.fromEntries(row))
    }
  }
  const [small, large] = heats
  if (!small || !large) return
  const growth = names.map((name) => {
    const percent = Math.round((rateOf(name, small) / rateOf(name, large) - 1) * 100)
    return `${name} ${percent < 0 ? '' : '+'}${percent}%`
  })
  const label = `  time a request, ${small.routes} to ${large.routes} routes`
  console.log(`${label.padEnd(44)} ${growth.join('  ')}`)
}

for (const [title, heats] of Object.entries(plan)) {
  if (title.match(workloads)) await runWorkload(title, heats)
}

// A peer may have left a timer running.
process.exit()
