import { inBatches } from '../../store/batch.ts'
import { withLocks } from '../../store/lock.ts'
import { type Run, sharedStore } from '../../store/shared-store.ts'
import type { SharedStoreOptions, Store } from '../../store/store.ts'
import { hostModule } from './host-module.ts'
import { type StoreFolder, shelfOf, storeFolder } from './store-folder.ts'

export interface FileStore extends Store {
  /** Removes every expired file now. A store in use does this by itself, a subfolder at a time. */
  sweep(): Promise<void>
}

/** The least time between two sweeps of one subfolder, in milliseconds. */
const sweepInterval = 60_000

/**
 * An exact store in a folder on a local disk, which any number of processes can share.
 * The folder is made when it is first written to.
 *
 * @example
 * const store = fileStore('.data/limits')
 */
export function fileStore(path: string, options?: SharedStoreOptions): FileStore {
  const folder = openFolder(path)
  const update = inBatches(withLocks(folder), path)
  const swept = new Map<string, number>()

  const run: Run = async (name, operation) => {
    const result = await update(name, operation)
    const shelf = shelfOf(name)
    if (Date.now() - (swept.get(shelf) ?? 0) > sweepInterval) {
      swept.set(shelf, Date.now())
      // No caller waits for this, and what it fails to remove is tried again by the next sweep.
      sweepShelf(folder, shelf).catch(() => {})
    }
    return result
  }

  const sweep = async (): Promise<void> => {
    for (let shelf = 0; shelf < 256; shelf++) {
      await sweepShelf(folder, shelf.toString(16).padStart(2, '0'))
    }
  }
  return { ...sharedStore(run, options), sweep }
}

function openFolder(path: string): StoreFolder {
  if (typeof path !== 'string' || !path) throw new TypeError('fileStore takes the path of a folder')
  const fs = hostModule(
    'node:fs',
    'fileStore needs a disk. On Workers use durableStore or kvStore.',
  )
  return storeFolder(path, fs.promises)
}

async function sweepShelf(folder: StoreFolder, shelf: string): Promise<void> {
  for (const name of await folder.overdue(shelf)) {
    // A key that is locked is in use, and one that was overdue a moment ago may have been renewed.
    if (!(await folder.tryLock(name))) continue
    try {
      const entry = await folder.read(name)
      if (!entry || entry.expires <= Date.now()) await folder.write(name, undefined)
    } finally {
      await folder.unlock(name)
    }
  }
}
