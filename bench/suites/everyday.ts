import { contenders } from '../everyday/contenders.ts'
import { everydayApp } from '../everyday/workloads.ts'
import { race } from '../routing/race.ts'

/** The headline suite: an app as people write one, in process, against Hono, H3 and Elysia. */
export default function everyday(): void {
  console.log('\nWith no middleware')
  race('everyday', [everydayApp('none')], contenders.none)
  console.log("\nWith CORS and security headers: those of dunder/headers (fixed), and Hono's")
  race('everyday-headers', [everydayApp('headers')], contenders.headers)
}
