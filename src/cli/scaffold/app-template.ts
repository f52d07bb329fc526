import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { ownPackage } from '../own-package.ts'
import type { Runtime } from '../runtimes.ts'

interface Toolchain {
  /** Scripts that need the manifest built first. */
  scripts: Record<string, string>
  devDependencies: Record<string, string | undefined>
  /** The packages whose install scripts fetch or link a binary. */
  binaries: string[]
  /** The README's row on going live. */
  release: string
}

/** The ranges that Dunder is tested with. Left to itself, npm on Node 20 takes older majors. */
function tested(...names: string[]): Record<string, string | undefined> {
  return Object.fromEntries(names.map((name) => [name, ownPackage.manifest.devDependencies[name]]))
}

const serveInProduction = '`npm run serve` | Serves the app for production, on every interface'

const toolchains: Record<Runtime, Toolchain> = {
  workers: {
    scripts: { test: 'vitest run', check: 'tsc', deploy: 'wrangler deploy' },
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
      test: 'deno test --allow-all',
      check: 'deno check .',
      serve: 'deno serve --allow-env --allow-net app/main.ts',
    },
    devDependencies: tested('@types/node', 'deno'),
    binaries: ['deno'],
    release: serveInProduction,
  },
  bun: {
    scripts: { test: 'bun test', check: 'tsc', serve: 'NODE_ENV=production bun app/main.ts' },
    devDependencies: { '@types/bun': '^1.4.0', ...tested('bun', 'typescript') },
    binaries: ['bun'],
    release: serveInProduction,
  },
}

/** The text files of a new app, by their paths. `dunder` is what its package.json depends on. */
export function appFiles(name: string, runtime: Runtime, dunder: string): Map<string, string> {
  const toolchain = toolchains[runtime]
  const files = new Map([['package.json', packageJson(name, toolchain, dunder)]])
  for (const [path, text] of [...readTemplate('common'), ...readTemplate(runtime)]) {
    const filled = text.replace('{{name}}', name).replace('{{release}}', toolchain.release)
    // npm leaves a file named .gitignore out of a package.
    files.set(path === 'gitignore' ? '.gitignore' : path, filled)
  }
  return files
}

function packageJson(name: string, toolchain: Toolchain, dunder: string): string {
  const scripts = Object.entries(toolchain.scripts).map(([script, command]) => [
    script,
    `dunder build && ${command}`,
  ])
  const manifest = {
    name,
    private: true,
    type: 'module',
    scripts: { start: 'dunder dev', build: 'dunder build', ...Object.fromEntries(scripts) },
    dependencies: { dunder, ...tested('hono') },
    devDependencies: toolchain.devDependencies,
    allowScripts: Object.fromEntries(['esbuild', ...toolchain.binaries].map((key) => [key, true])),
  }
  return `${JSON.stringify(manifest, null, 2)}\n`
}

function readTemplate(name: string): [path: string, text: string][] {
  const folder = join(ownPackage.root, 'templates', name)
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => statSync(join(folder, path)).isFile())
    .map((path) => [path, readFileSync(join(folder, path), 'utf8')])
}
