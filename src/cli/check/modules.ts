import type { Manifest } from '../../core/contracts.ts'
import type { LazyModule, ManifestNode } from '../../core/manifest-node.ts'
import type { DeclaredRoutes } from '../../routing/declared/finder.ts'
import { loadClass } from '../../routing/load-class.ts'

interface LoadFailure {
  file: string
  reason: string
}

/** Loads each of the app's files alone, so that a failure can be put down to its file. */
export async function loadFailures({ root, groups }: Manifest): Promise<LoadFailure[]> {
  const controllers = Object.values((groups as DeclaredRoutes | undefined)?.controllers ?? {})
  const failures: LoadFailure[] = []
  const note = (file: string) => (error: unknown) =>
    failures.push({ file, reason: reasonOf(error) })
  for (const module of modulesOf(root)) await loadClass(module).catch(note(module.file))
  for (const { file, load } of controllers) await load().catch(note(file))
  return failures
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : `${error}`
}

function modulesOf({ controller, error, children = [] }: ManifestNode): LazyModule<unknown>[] {
  const own = [controller, error].filter((module) => module !== undefined)
  return [...own, ...children.flatMap(modulesOf)]
}
