import { createApp } from 'dunder'
import { declaredRoutes } from 'dunder/generated'
import { defineRoutes } from 'dunder/routing'
import { summary } from './built-app.ts'

const lazy = (file, value) => ({ file, load: async () => ({ default: value }) })

/**
 * An in-process app of one group, which is at `prefix`. `controllers` are the classes of
 * app/controllers/, and `files` those of route files, by path.
 */
export function groupApp(define, { controllers = {}, files = {}, prefix = '', ...options } = {}) {
  const root = { name: '' }
  nodeAt(root, prefix).groups = [lazy(`routes${prefix || '/web'}.routes.ts`, defineRoutes(define))]
  for (const [path, Class] of Object.entries(files))
    nodeAt(root, path).controller = lazy(`routes${path === '/' ? '/index' : path}.ts`, Class)
  const groups = declaredRoutes({
    root,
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
  const app = createApp({ routes: { root, groups }, log, ...options })
  return { app, logged, ask: (...args) => summary(app.request(...args)) }
}

function nodeAt(root, path) {
  let node = root
  for (const name of path.split('/').filter(Boolean)) {
    node.children ??= []
    if (!node.children.some((child) => child.name === name)) node.children.push({ name })
    node = node.children.find((child) => child.name === name)
  }
  return node
}
