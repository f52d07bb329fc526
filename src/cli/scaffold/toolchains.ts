import { ownPackage } from '../own-package.ts'
import type { Runtime } from '../runtimes.ts'

/** What a new app has because of its runtime. */
export interface Toolchain {
  /** npm runs them with `cmd.exe` on Windows, so `&&` is the only shell syntax that they may use. */
  scripts: Record<string, string>
  dependencies?: Record<string, string | undefined>
  devDependencies: Record<string, string | undefined>
  /** The packages whose install scripts fetch or link a binary. */
  binaries: string[]
  /** The README's row on going live. */
  release: string
}

/** The ranges that Dunder is tested with. Left to itself, npm on Node 20 takes older majors. */
export function tested(...names: string[]): Record<string, string | undefined> {
  return Object.fromEntries(names.map((name) => [name, ownPackage.testedWith[name]]))
}

/** The scripts of a runtime that is a process: `bundle` writes dist/, and `serve` also starts it. */
function serverScripts(runtime: Runtime, start: string): Record<string, string> {
  const bundle = `dunder check && dunder bundle --runtime ${runtime}`
  return { bundle, serve: `${bundle} && ${start} dist/server.js` }
}

const serveInProduction =
  '`npm run serve` | Bundles the app into `dist/`, and serves that on every interface'

export const toolchains: Record<Runtime, Toolchain> = {
  workers: {
    scripts: {
      test: 'dunder build && vitest run',
      check: 'dunder check && tsc',
      deploy: 'dunder check && wrangler deploy',
    },
    // wrangler and Vitest need Node 22. As a package, Node comes first on every script's PATH.
    devDependencies: tested(
      '@cloudflare/workers-types',
      'node',
      'typescript',
      'vitest',
      'wrangler',
    ),
    binaries: ['node', 'workerd'],
    release: '`npm run deploy` | Deploys the app to Cloudflare Workers',
  },
  deno: {
    scripts: {
      test: 'dunder build && deno test --allow-all',
      check: 'dunder check && deno check app routes test',
      ...serverScripts('deno', 'deno run --allow-env --allow-net --allow-read=dist'),
    },
    devDependencies: tested('@types/node', 'deno'),
    binaries: ['deno'],
    release: serveInProduction,
  },
  bun: {
    scripts: {
      test: 'dunder build && bun test',
      check: 'dunder check && tsc',
      ...serverScripts('bun', 'bun'),
    },
    devDependencies: { '@types/bun': '^1.4.0', ...tested('bun', 'typescript') },
    binaries: ['bun'],
    release: serveInProduction,
  },
  node: {
    scripts: {
      test: 'dunder build && vitest run',
      check: 'dunder check && tsc',
      ...serverScripts('node', 'node --enable-source-maps'),
    },
    dependencies: tested('@hono/node-server'),
    devDependencies: tested('@types/node', 'node', 'typescript', 'vitest'),
    binaries: ['node'],
    release: serveInProduction,
  },
}
