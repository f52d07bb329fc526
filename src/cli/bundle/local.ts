// Builds for this machine alone. Node reads neither JSX nor decorators, so it is never given the source.
import { dirname, join } from 'node:path'
import { type BuildOptions, type BuildResult, build, context, type Plugin } from 'esbuild'
import type { Runtime } from '../runtimes.ts'
import { explainBuildFailure } from './failure.ts'
import { optionsFor } from './options.ts'

/** Packages stay where they are, so native ones work and a build is quick. */
function localOptions(runtime: Runtime, entry: string): BuildOptions {
  return {
    ...optionsFor(runtime),
    entryPoints: { entry },
    outdir: dirname(entry),
    outExtension: { '.js': '.mjs' },
    packages: 'external',
  }
}

/** Where the build of an entry from `writeEntry` is. */
export function builtEntry(entry: string): string {
  return join(dirname(entry), 'entry.mjs')
}

export async function buildForNode(entry: string): Promise<string> {
  await build(localOptions('node', entry)).catch(explainBuildFailure)
  return builtEntry(entry)
}

/**
 * Builds now, and again whenever a file that the entry imports changes. Only Node's build is written.
 * Resolves, once the first build has ended, to the function that stops it.
 */
export async function watchSources(
  runtime: Runtime,
  entry: string,
  onBuild: (result: BuildResult, isFirst: boolean) => void,
): Promise<() => Promise<void>> {
  const options = localOptions(runtime, entry)
  let onFirst: (() => void) | undefined
  const first = new Promise<void>((resolve) => {
    onFirst = resolve
  })
  const report: Plugin = {
    name: 'report',
    setup: (bundler) =>
      bundler.onEnd((result) => {
        onBuild(result, !!onFirst)
        onFirst?.()
        onFirst = undefined
      }),
  }
  const plugins = [...(options.plugins ?? []), report]
  const builder = await context({ ...options, plugins, metafile: true, write: runtime === 'node' })
  await builder.watch()
  await first
  return () => builder.dispose()
}
