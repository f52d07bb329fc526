import { budget, oneRouteApp, weigh } from '../size/one-route.ts'

const honoApp = {
  'main.ts': `import { Hono } from 'hono'
export default new Hono().get('/', (c) => c.text('Hello'))`,
}

/** The bytes of a one-route app, and the modules that take the most of them. */
export default function size(): void {
  const dunder = weigh('size/dunder', oneRouteApp)
  const rows = { 'Dunder, Hono included': dunder, 'Hono alone': weigh('size/hono', honoApp) }
  for (const [name, { minified, gzipped }] of Object.entries(rows)) {
    console.log(`${name.padEnd(44)} ${gzipped} bytes gzipped, ${minified} minified`)
  }
  console.log(`The budget is ${budget} bytes gzipped. The largest modules, minified:`)
  for (const [path, bytes] of dunder.modules.slice(0, 15)) {
    console.log(`${String(bytes).padStart(7)}  ${path}`)
  }
}
