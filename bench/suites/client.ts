import { execFileSync } from 'node:child_process'
import { dirname, join } from 'node:path'
import { projects } from '../client/projects.ts'
import { budget, weighClient } from '../client/weight.ts'
import { median } from '../measure.ts'
import { repo, writeApp } from '../routing/generate.ts'
import { weigh } from '../size/one-route.ts'

const rounds = 3

/** The client's bytes, and whole runs of `tsc`, which also checks Dunder, as it reads its source. */
export default function client(): void {
  const hc = weigh('client/size-hono', { 'main.ts': "export { hc } from 'hono/client'" })
  const sizes = `${weighClient('client/size').gzipped} bytes (budget ${budget}); hc ${hc.gzipped}`
  console.log(`${'dunder/client, gzipped'.padEnd(44)} ${sizes}`)

  const config = { extends: join(repo, 'tsconfig.json'), include: ['.'], exclude: [] }
  const runs = Object.entries(projects).map(([name, files], index) => {
    const entry = writeApp(`client/${index}`, {
      ...files(),
      'tsconfig.json': JSON.stringify(config),
    })
    return { name, folder: dirname(entry), samples: [] as number[] }
  })
  for (let round = 0; round < rounds; round++) {
    for (const { folder, samples } of runs) {
      const start = performance.now()
      // It throws on any error, so each contender is known to type the same calls and mistakes.
      execFileSync('tsc', ['--project', folder], { stdio: 'inherit' })
      samples.push((performance.now() - start) / 1000)
    }
  }
  const peer = median(runs.at(-1)?.samples ?? [])
  for (const { name, samples } of runs) {
    const time = `${median(samples).toFixed(2)} s  ${(median(samples) / peer).toFixed(2)}× hc's time`
    console.log(`${`tsc, 1000 routes: ${name}`.padEnd(44)} ${time}`)
  }
}
