import { isWorkers } from '../../http/host.ts'

interface HostModules {
  'node:dns': typeof import('node:dns')
  'node:fs': typeof import('node:fs')
  'node:os': typeof import('node:os')
  'node:path': typeof import('node:path')
  'node:url': typeof import('node:url')
}

export const needsHost = 'needs a host: run it on Deno or Bun, not on Workers'

/**
 * A module of the host, fetched when it is called for, so that an app which imports `dunder/fs`
 * still bundles for Workers. There it throws `otherwise`: their modules see no disk and no resolver.
 */
export function hostModule<Name extends keyof HostModules>(
  name: Name,
  otherwise: string,
): HostModules[Name] {
  const found = isWorkers() ? undefined : globalThis.process?.getBuiltinModule?.(name)
  if (!found) throw new TypeError(otherwise)
  return found as HostModules[Name]
}
