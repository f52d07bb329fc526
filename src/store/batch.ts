import { inTime } from '../primitives/timers.ts'
import type { Entry } from './entry.ts'
import { type Operation, onlyReads, perform, type Result } from './operation.ts'
import type { Run } from './shared-store.ts'

/** Gives the entry to keep. It may be called again if another writer got in first. */
type Change = (entry: Entry | undefined) => Entry | undefined

/** A back end that can read and rewrite a key, but cannot compute. */
export interface Backend {
  read(name: string): Promise<Entry | undefined>
  update(name: string, change: Change): Promise<void>
}

interface Batch {
  operations: Operation[]
  /** Operations may join until this time, which is past once the batch has started. */
  closes: number
  results: Promise<Result[]>
}

/** Milliseconds after which an update that has not come back no longer holds up the next. */
const patience = 15_000

/** The latest batch of each key, by back end. An entry lasts only while it has updates under way. */
const underWay = /* @__PURE__ */ new Map<unknown, Map<string, Batch>>()

/**
 * Runs operations on a back end, one update of a key at a time. All that arrive during an update
 * share the next one, so a burst of a thousand contends with other processes a few times only.
 * Stores with the same `source`, such as a client, share batches: an app may make one for each request.
 */
export function inBatches(backend: Backend, source: unknown = backend): Run {
  const commit = async (name: string, operations: Operation[]): Promise<Result[]> => {
    let results: Result[] = []
    await backend.update(name, (entry) => {
      const now = Date.now()
      results = operations.map((operation) => {
        const outcome = perform(entry, operation, now)
        entry = outcome.entry
        return outcome.result
      })
      return entry
    })
    return results
  }

  const open = (name: string, before: Batch | undefined): Batch => {
    const latest = underWay.get(source) ?? new Map<string, Batch>()
    const results = settled(before?.results)
      .then(() => {
        batch.closes = 0
        return commit(name, batch.operations)
      })
      .finally(() => {
        if (latest.get(name) !== batch) return
        latest.delete(name)
        if (!latest.size) underWay.delete(source)
      })
    const batch: Batch = { operations: [], closes: Date.now() + patience, results }
    underWay.set(source, latest.set(name, batch))
    return batch
  }

  return async (name, operation) => {
    if (onlyReads(operation)) return perform(await backend.read(name), operation, Date.now()).result
    const last = underWay.get(source)?.get(name)
    const batch = last && Date.now() < last.closes ? last : open(name, last)
    const index = batch.operations.push(operation) - 1
    return (await batch.results)[index]
  }
}

async function settled(work: Promise<unknown> | undefined): Promise<void> {
  if (work) await inTime(work, patience, () => undefined).catch(() => {})
}
