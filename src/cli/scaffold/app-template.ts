import { join } from 'node:path'
import { ownPackage } from '../own-package.ts'
import type { Runtime } from '../runtimes.ts'
import { packSelf, unpackedSelf } from './pack-self.ts'
import { readTree } from './read-tree.ts'
import { type Toolchain, tested, toolchains } from './toolchains.ts'

/** Where an app for Deno has its copy of Dunder. `deno install` cannot read a tarball. */
const vendorFolder = 'vendor/dunder'

/** The files of a new app, by their paths, with the copy of Dunder that it depends on. */
export function appFiles(name: string, runtime: Runtime): Map<string, string | Uint8Array> {
  const toolchain = toolchains[runtime]
  const scripts = { start: 'dunder dev', build: 'dunder build', ...toolchain.scripts }
  const files = new Map<string, string | Uint8Array>()
  for (const [path, bytes] of [...readTemplate('common'), ...readTemplate(runtime)]) {
    const text = bytes
      .toString()
      .replace('{{name}}', name)
      .replace('{{release}}', toolchain.release)
    // npm leaves a file named .gitignore out of a package.
    files.set(path === 'gitignore' ? '.gitignore' : path, text)
  }

  const vendored = runtime === 'deno' ? vendorFolder : `vendor/dunder-${ownPackage.version}.tgz`
  if (runtime === 'deno') {
    for (const [path, content] of unpackedSelf()) files.set(join(vendored, path), content)
    const config = JSON.parse(String(files.get('deno.json'))) as object
    files.set('deno.json', toJson({ ...config, tasks: denoTasks(scripts) }))
  } else files.set(vendored, packSelf())

  const binaries = ['esbuild', ...toolchain.binaries]
  const manifest = {
    name,
    private: true,
    type: 'module',
    scripts,
    dunder: { precedence: 'static' },
    ...dependencies(toolchain, `file:${vendored}`),
    allowScripts: Object.fromEntries(binaries.map((binary) => [binary, true])),
  }
  files.set('package.json', toJson(manifest))
  // pnpm has a list of its own, and will not install without it.
  const allowed = binaries.map((binary) => `  ${binary}: true\n`)
  return files.set('pnpm-workspace.yaml', `allowBuilds:\n${allowed.join('')}`)
}

function dependencies(toolchain: Toolchain, dunder: string): object {
  return {
    dependencies: { ...toolchain.dependencies, dunder, ...tested('hono') },
    devDependencies: toolchain.devDependencies,
  }
}

/** The same scripts for `deno task`. `deno install` makes no command for a package in a folder. */
function denoTasks(scripts: Record<string, string>): Record<string, string> {
  const tasks = Object.entries(scripts).map(([name, script]) => [
    name,
    script.replace(/\bdunder /g, 'deno task --quiet dunder '),
  ])
  return {
    dunder: `deno run --allow-all ${vendorFolder}/dist/cli/main.js`,
    ...Object.fromEntries(tasks),
  }
}

function readTemplate(name: string): Map<string, Buffer> {
  return readTree(join(ownPackage.root, 'templates', name))
}

function toJson(value: object): string {
  return `${JSON.stringify(value, null, 2)}\n`
}
