// Sends a million requests to an app, and prints the live heap on the way.
import process from 'node:process'
import { checkAnswer, loadApp, requestOf } from '../routing/probe.ts'
import { mixedApp, type Probe } from '../routing/workloads.ts'

const [entry = '', size = ''] = process.argv.slice(2)
const app = await loadApp(entry)
const probes = Object.values(mixedApp(Number(size)).probes).flat()
const hits = probes.filter(({ status }) => status === 200)
const { Bun, gc } = globalThis as { Bun?: { gc(now: boolean): void }; gc?: () => void }

async function liveKibibytes(): Promise<number> {
  // What one collection finalises, only the next one frees.
  for (let pass = 0; pass < 3; pass++) {
    await new Promise((resolve) => setTimeout(resolve))
    if (Bun) Bun.gc(true)
    else (gc as () => void)()
  }
  return Math.round(process.memoryUsage().heapUsed / 1024)
}

/** One request in four is a 404, and no two of those share a URL. */
function probeAt(count: number): Probe {
  const hit = hits[(count >> 2) % hits.length] as Probe
  if (count % 4) return hit
  const path = count % 8 ? `/missing-${count}` : `${hit.path}/missing-${count}`
  return { ...hit, path, status: 404 }
}

for (const probe of probes) await checkAnswer('Dunder', probe, await app.fetch(requestOf(probe)))
const heaps: number[] = []
for (let count = 1; count <= 1_000_000; count++) {
  const probe = probeAt(count)
  const { status } = await app.fetch(requestOf(probe))
  if (status !== probe.status) throw new Error(`${probe.path} was answered with ${status}`)
  if (count % 200_000 === 0) heaps.push(await liveKibibytes())
}
const growth = (((heaps.at(-1) as number) - (heaps[0] as number)) * 1024) / 800_000
console.log(`${'live heap after each 200,000 requests'.padEnd(44)} ${heaps.join('  ')} KiB`)
console.log(
  `${'growth from the first to the last'.padEnd(44)} ${growth.toFixed(2)} bytes a request`,
)
