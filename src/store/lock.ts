import { sleep } from '../primitives/timers.ts'
import type { Backend } from './batch.ts'
import type { Entry } from './entry.ts'

/** Milliseconds after which a lock is taken to belong to a process that has died. */
export const lease = 10_000

/** A back end with no transactions of its own, but with a way to claim a name. */
export interface Lockable {
  read(name: string): Promise<Entry | undefined>
  /** `undefined` removes the entry. */
  write(name: string, entry: Entry | undefined): Promise<unknown>
  /** Tells whether the lock was free. It must free itself after `lease`. */
  tryLock(name: string): Promise<boolean>
  unlock(name: string): Promise<unknown>
}

/** Makes updates exclusive among all the processes that use a back end. */
export function withLocks({ read, write, tryLock, unlock }: Lockable): Backend {
  /** Gives a time at which the lease had not yet begun. */
  const lock = (name: string): Promise<number> =>
    contend(async () => {
      const asked = performance.now()
      return (await tryLock(name)) ? asked : undefined
    })

  return {
    read,
    async update(name, change) {
      const since = await lock(name)
      // After a long stall the lock may be another's, and then neither it nor the entry is ours to touch.
      const isHeld = (): boolean => performance.now() - since < lease * 0.8
      try {
        const before = await read(name)
        const after = change(before)
        if (!isHeld()) throw new Error('The store was too slow to update a key while it was locked')
        if (after !== before) await write(name, after)
      } finally {
        // The update stands even if this fails, and the lease then frees the lock.
        if (isHeld()) await unlock(name).catch(() => {})
      }
    },
  }
}

/** Repeats an attempt, with short random pauses, until it gives something. It outlasts a dead process's lock. */
export async function contend<Prize>(attempt: () => Promise<Prize | undefined>): Promise<Prize> {
  const deadline = performance.now() + lease * 1.5
  for (let tries = 1; performance.now() < deadline; tries++) {
    const prize = await attempt()
    if (prize !== undefined) return prize
    await sleep(Math.random() * Math.min(tries * 2, 20))
  }
  throw new Error('Other processes kept a key of the store busy for too long')
}
