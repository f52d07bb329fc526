import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { runInEach } from '../run-in.ts'
import type { Contender } from './contenders.ts'
import { workFolder, writeApps } from './generate.ts'
import type { AppSpec, Probe } from './workloads.ts'

/** One app's part in a workload. */
export interface Heat {
  routes: number
  /** Each contender's main.ts. */
  entries: Record<string, string>
  probes: Probe[]
}

/** Heats by workload. Those of one workload share rounds, so that their rates can be compared. */
export type Plan = Record<string, Heat[]>

/** Writes each contender's apps, and races them in process on Bun and on Deno. */
export function race(suite: string, apps: AppSpec[], contenders: Record<string, Contender>): void {
  const plan: Plan = {}
  for (const app of apps) {
    const entries = writeApps(suite, app, contenders)
    for (const [title, probes] of Object.entries(app.probes)) {
      plan[title] = [...(plan[title] ?? []), { routes: app.routes.length, entries, probes }]
    }
  }
  const file = join(workFolder, suite, 'plan.json')
  writeFileSync(file, JSON.stringify(plan))
  runInEach(new URL('run.ts', import.meta.url), [file])
}
