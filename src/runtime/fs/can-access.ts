import { hostModule, needsHost } from './host-module.ts'

/**
 * Whether a path exists and this process may read it, or write it. A relative path starts at the
 * working directory.
 *
 * @example
 * validator({ folder: 'required|path:writable' }, { canAccess })
 */
export async function canAccess(path: string, access: 'readable' | 'writable'): Promise<boolean> {
  const { promises, constants } = hostModule('node:fs', `canAccess ${needsHost}`)
  return promises.access(path, access === 'readable' ? constants.R_OK : constants.W_OK).then(
    () => true,
    () => false,
  )
}
