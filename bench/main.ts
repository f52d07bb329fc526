// npm run bench [-- suite… --routes-file <file>]: runs every file of suites/, or those named.
import { readdirSync } from 'node:fs'
import { cpus } from 'node:os'
import { parseArgs } from 'node:util'

export interface SuiteOptions {
  /** A list of routes, one `METHOD /path/:param` a line, to use as a further workload. */
  routesFile: string | undefined
}

const { values, positionals } = parseArgs({
  options: { 'routes-file': { type: 'string' } },
  allowPositionals: true,
})
const files = readdirSync(new URL('suites', import.meta.url)).map((file) => file.slice(0, -3))
const suites = [...new Set(['everyday', ...files])]
const unknown = positionals.find((name) => !suites.includes(name))
if (unknown) {
  console.error(`There is no suite "${unknown}". There are: ${suites.join(', ')}.`)
  process.exit(2)
}

console.log(`${cpus().length} × ${cpus()[0]?.model}`)
for (const name of positionals.length ? positionals : suites) {
  console.log(`\n# ${name}`)
  const suite = (await import(`./suites/${name}.ts`)) as { default(options: SuiteOptions): unknown }
  await suite.default({ routesFile: values['routes-file'] })
}
