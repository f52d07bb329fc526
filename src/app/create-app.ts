import { createAppState } from '../core/app-state.ts'
import { type AppOptions, type AppState, layerHooks } from '../core/contracts.ts'
import { createHonoApp } from '../core/hono/app.ts'
import { checkAppOptions } from '../core/mistakes/app-options.ts'
import type { App } from '../core/scope-types.ts'
import { fileFinder } from '../routing/files/finder.ts'
import { fileTable } from '../routing/files/table.ts'

/**
 * Makes the app. Default-export it, and wrangler, `deno serve` and `bun` all serve it.
 *
 * @example
 * import routes from '../routes.gen.ts'
 * export default createApp({ routes })
 */
export function createApp(options: AppOptions): App {
  return createHonoApp(createRoutedState(options)) as unknown as App
}

/** An app's state with its finder: route files, inside whichever optional layers the app has. */
export function createRoutedState(options: AppOptions): AppState {
  checkAppOptions(options)
  const app = createAppState(options)
  const { routes, cache, site } = options
  app.find = fileFinder(fileTable(routes.root), app)
  for (const layer of [routes.groups, cache, site])
    if (layer) app.find = layer[layerHooks].wrapFinder(app.find, app)
  return app
}
