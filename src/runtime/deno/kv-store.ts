import { type Backend, inBatches } from '../../store/batch.ts'
import { decodeEntry, type Entry, encodeEntry, secondsLeft } from '../../store/entry.ts'
import { contend } from '../../store/lock.ts'
import { checkClient, sharedStore } from '../../store/shared-store.ts'
import type { SharedStoreOptions, Store } from '../../store/store.ts'

/** The part of `Deno.Kv` that is used. */
export interface DenoKv {
  get(key: string[]): Promise<{ value: unknown; versionstamp: string | null }>
  atomic(): Transaction
}

interface Transaction {
  check(check: { key: string[]; versionstamp: string | null }): Transaction
  set(key: string[], value: unknown, options: { expireIn: number }): Transaction
  delete(key: string[]): Transaction
  commit(): Promise<{ ok: boolean }>
}

/**
 * An exact store in Deno KV. A value can take up to 64 KiB.
 *
 * @example
 * const store = denoKvStore(await Deno.openKv())
 */
export function denoKvStore(kv: DenoKv, options?: SharedStoreOptions): Store {
  checkClient(kv, 'atomic', 'denoKvStore takes the database that `await Deno.openKv()` gives')
  const backend: Backend = {
    read: async (name) => fromValue((await kv.get(['dunder', name])).value),
    async update(name, change) {
      const key = ['dunder', name]
      await contend(async () => {
        const { value, versionstamp } = await kv.get(key)
        const before = fromValue(value)
        const after = change(before)
        if (after === before) return true
        const unchanged = kv.atomic().check({ key, versionstamp })
        const transaction = after
          ? unchanged.set(key, toValue(after), { expireIn: secondsLeft(after) * 1000 })
          : unchanged.delete(key)
        return (await transaction.commit().catch(unlessBusy))?.ok || undefined
      })
    },
  }
  return sharedStore(inBatches(backend, kv), options)
}

/** The most characters that fit in 64 KiB at two bytes each, after V8's header of six bytes. */
const longestWideText = 32_765

/** One character outside Latin-1 makes V8 write two bytes for all, so long text of that kind goes as UTF-8. */
function toValue(entry: Entry): string | Uint8Array {
  const text = encodeEntry(entry)
  if (text.length <= longestWideText) return text
  const bytes = new TextEncoder().encode(text)
  // Text that was cut from such a string keeps its two bytes until it is decoded afresh.
  return /[\u0100-\uffff]/.test(text) ? bytes : new TextDecoder().decode(bytes)
}

function fromValue(value: unknown): Entry | undefined {
  const text = value instanceof Uint8Array ? new TextDecoder().decode(value) : value
  return decodeEntry(text as string | null)
}

/** Between processes that share a file, a collision comes as SQLite's error. Nothing was written. */
function unlessBusy(error: unknown): undefined {
  if (!String(error).includes('database is locked')) throw error
}
