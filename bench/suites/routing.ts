import type { SuiteOptions } from '../main.ts'
import { contenders } from '../routing/contenders.ts'
import { race } from '../routing/race.ts'
import { listedApp, mixedApp } from '../routing/workloads.ts'

/** Requests a second in process, against Hono, H3, Elysia and a bare handler. */
export default function routing({ routesFile }: SuiteOptions): void {
  const listed = routesFile ? [listedApp(routesFile)] : []
  race('routing', [mixedApp(200), mixedApp(1000), ...listed], contenders)
}
