import { createApp } from 'dunder'

/**
 * An in-process app from classes, without files: `{ '/users/__id': Users, '/users/_error': Errors }`.
 * For what depends on the build or on a runtime, use a fixture.
 */
export function appOf(classes, options = {}) {
  const root = { name: '' }
  for (const [path, Class] of Object.entries(classes)) {
    const names = path.split('/').filter(Boolean)
    const kind = names.at(-1) === '_error' ? names.pop() && 'error' : 'controller'
    let node = root
    for (const name of names) {
      node.children ??= []
      if (!node.children.some((child) => child.name === name)) node.children.push({ name })
      node = node.children.find((child) => child.name === name)
    }
    const file = `routes${path === '/' ? '/index' : path}.ts`
    node[kind] = { file, load: async () => ({ default: Class }) }
  }
  return createApp({ routes: { root }, ...options })
}

/** The third argument of `app.request` for a request from an address, as Deno passes it. */
export const from = (hostname) => ({ remoteAddr: { hostname } })
