import { createApp } from 'dunder'
import { declaredRoutes } from 'dunder/generated'
import { defineRoutes } from 'dunder/routing'
import { summary } from './built-app.ts'

/** An in-process app of one root group, with `controllers` as the classes of app/controllers/. */
export function groupApp(define, { controllers = {}, ...options } = {}) {
  const lazy = (file, value) => ({ file, load: async () => ({ default: value }) })
  const groups = declaredRoutes({
    root: { name: '', groups: [lazy('routes/web.routes.ts', defineRoutes(define))] },
    controllers: Object.fromEntries(
      Object.entries(controllers).map(([name, Class]) => [
        name,
        lazy(`app/controllers/${name}.ts`, Class),
      ]),
    ),
    modules: {},
    names: {},
  })
  const logged = []
  const log = (message, error) => logged.push(`${message}: ${error?.message}`)
  const app = createApp({ routes: { root: { name: '' }, groups }, log, ...options })
  return { app, logged, ask: (...args) => summary(app.request(...args)) }
}
