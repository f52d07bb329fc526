import { refuseUnknown } from '../primitives/known-keys.ts'
import { longestDelay } from '../primitives/timers.ts'
import { hostModule } from '../runtime/fs/host-module.ts'
import type { Address } from './listener.ts'
import type { ServeOptions } from './types.ts'

export interface Settings extends Address {
  publicFolder: string | undefined
  deadline: number
  signals: boolean
}

const names = ['port', 'hostname', 'public', 'deadline', 'signals']
const needsHost = 'serve() needs Deno, Bun, or Node 20.16 or later'

/** The options, checked, with the defaults filled in. */
export function readSettings(options: ServeOptions): Settings {
  refuseUnknown('serve()', options, names)
  // An orchestrator commonly kills a process 30 s after it has asked it to stop.
  const { hostname = process.env.HOST || '0.0.0.0', deadline = 25_000, signals = true } = options
  if (!hostname) throw new TypeError('The hostname is empty. Give an address, such as 127.0.0.1.')
  if (!(typeof deadline === 'number' && deadline >= 0 && deadline <= longestDelay)) {
    throw new RangeError(`The deadline is 0 to ${longestDelay} milliseconds, not ${deadline}`)
  }
  const port = readPort(options.port ?? (process.env.PORT || 8787))
  return { port, hostname, publicFolder: findPublicFolder(options.public), deadline, signals }
}

function readPort(given: number | string): number {
  if (/^\d+$/.test(String(given)) && Number(given) <= 65535) return Number(given)
  throw new RangeError(`"${given}" is not a port. Give a number up to 65535.`)
}

/** An app need not have the default folder, but one that it names must be there. */
function findPublicFolder(given: ServeOptions['public']): string | undefined {
  if (given === false) return undefined
  if (given === undefined) return mayReadDefault() ? 'public' : undefined
  const path = given instanceof URL ? hostModule('node:url', needsHost).fileURLToPath(given) : given
  const { statSync } = hostModule('node:fs', needsHost)
  if (typeof path === 'string' && statSync(path, { throwIfNoEntry: false })?.isDirectory())
    return path
  throw new TypeError(`The option "public" is a folder or false, and "${path}" is not a folder`)
}

interface DenoGlobal {
  permissions: { querySync(permission: object): { state: string } }
}

function mayReadDefault(): boolean {
  const { Deno } = globalThis as { Deno?: DenoGlobal }
  if (!Deno || Deno.permissions.querySync({ name: 'read', path: 'public' }).state === 'granted')
    return true
  console.warn('public/ is not served. Add --allow-read=public, or give serve() `public: false`.')
  return false
}
