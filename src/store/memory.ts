import { checkCharge, checkKey, checkValue } from './checks.ts'
import { MemoryTable, type Standing } from './memory-table.ts'
import { count, type Operation, perform, type Result } from './operation.ts'
import type { Charge, Store, Tally } from './store.ts'

export interface MemoryStoreOptions {
  /** 100,000 by default. */
  maxEntries?: number
  /** In bytes; 32 MiB by default. An entry counts as 320 bytes, and two for each character of its key and value. */
  maxSize?: number
}

/** A store that answers at once, so a route that uses it stays synchronous. */
export interface MemoryStore extends Store {
  get(key: string): string | undefined
  set(key: string, value: string, ttl: number): void
  add(key: string, value: string, ttl: number): boolean
  delete(key: string): void
  count(key: string, charge: Charge): Tally
}

/**
 * A bounded store in the memory of this process or isolate. It runs no timers. When it is full it
 * drops what has expired, then what was used longest ago, but never a counter that is refusing.
 *
 * @example
 * const store = memoryStore({ maxSize: 8 * 2 ** 20 })
 */
export function memoryStore(options: MemoryStoreOptions = {}): MemoryStore {
  const { maxEntries = 100_000, maxSize = 32 * 2 ** 20 } = options
  for (const [name, bound] of Object.entries({ maxEntries, maxSize })) {
    if (!(bound >= 1)) throw new RangeError(`memoryStore: ${name} must be 1 or more, not ${bound}`)
  }
  const table = new MemoryTable(maxEntries, maxSize)

  const run = (key: string, operation: Operation): Result => {
    checkKey(key)
    if ('ttl' in operation) checkValue(operation.value, operation.ttl)
    const now = Date.now()
    const { entry, result } = perform(table.get(key), operation, now)
    if (!entry || entry.expires <= now) table.delete(key)
    else if (!entry.counter) table.put(key, entry, 'ordinary')
    return result
  }

  return {
    get: (key) => run(key, { type: 'get' }) as string | undefined,
    set: (key, value, ttl) => void run(key, { type: 'set', value, ttl }),
    add: (key, value, ttl) => run(key, { type: 'add', value, ttl }) as boolean,
    delete: (key) => void run(key, { type: 'delete' }),
    count(key, charge) {
      checkKey(key)
      checkCharge(charge)
      const { entry, result } = count(table.get(key), charge, Date.now())
      const matters = !charge.peek && (charge.cost || charge.grant)
      if (entry?.counter && matters) table.put(key, entry, standingOf(result, charge))
      return result
    },
  }
}

function standingOf({ accepted, used, granted }: Tally, { limit }: Charge): Standing {
  if (!accepted) return 'refusing'
  return used < limit + granted ? 'ordinary' : 'spent'
}
