import { contenders, declaredContenders } from '../routing/contenders.ts'
import { race } from '../routing/race.ts'
import { mixedApp } from '../routing/workloads.ts'

/** Method-call routes against Hono, alone and among 200 routes with regular expressions. */
export default function declared(): void {
  const app = mixedApp(200)
  const probes = Object.entries(app.probes).filter(([title]) => /parameters|context/.test(title))
  race('declared', [{ ...app, probes: Object.fromEntries(probes) }], {
    ...declaredContenders,
    Hono: contenders.Hono,
  })
}
