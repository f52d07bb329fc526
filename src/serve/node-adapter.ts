/**
 * Loads the optional peer. The name is a variable so that a bundler for another runtime neither
 * misses the package nor takes in Node's modules. `dunder bundle` puts a plain import here for Node.
 */
export function loadAdapter(): Promise<unknown> {
  const name = '@hono/node-server'
  return import(/* @vite-ignore */ name)
}
