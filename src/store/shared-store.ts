import { hexDigest } from '../primitives/digest.ts'
import { refuseMisspelt } from '../primitives/known-keys.ts'
import { checkCharge, checkKey, checkValue } from './checks.ts'
import type { Operation, Result } from './operation.ts'
import type { SharedStoreOptions, Store, Tally } from './store.ts'

/** Carries out an operation on the key with this name, which is 64 hexadecimal digits. */
export type Run = (name: string, operation: Operation) => Promise<Result>

/**
 * The front of every store outside this process. It checks the arguments and hashes the key, so
 * that no back end's rules for keys matter, and no key shows in its error messages or file names.
 */
export function sharedStore(run: Run, options: SharedStoreOptions = {}): Store {
  refuseMisspelt('A store', options, ['namespace'])
  const { namespace = '' } = options
  const send = async (key: string, operation: Operation): Promise<Result> => {
    checkKey(key)
    if ('ttl' in operation) checkValue(operation.value, operation.ttl)
    if ('charge' in operation) checkCharge(operation.charge)
    return run(await nameOf(namespace, key), operation)
  }
  return {
    get: (key) => send(key, { type: 'get' }) as Promise<string | undefined>,
    set: async (key, value, ttl) => void (await send(key, { type: 'set', value, ttl })),
    add: (key, value, ttl) => send(key, { type: 'add', value, ttl }) as Promise<boolean>,
    delete: async (key) => void (await send(key, { type: 'delete' })),
    count: (key, charge) => send(key, { type: 'count', charge }) as Promise<Tally>,
  }
}

function nameOf(namespace: string, key: string): Promise<string> {
  // JSON keeps apart the lone surrogates that UTF-8 would turn into one character.
  return hexDigest(new TextEncoder().encode(JSON.stringify([namespace, key])))
}

/** Throws unless `client` has the method by which a back end is known. */
export function checkClient(client: unknown, method: string, advice: string): void {
  if (typeof (client as Record<string, unknown> | undefined)?.[method] === 'function') return
  throw new TypeError(advice)
}
