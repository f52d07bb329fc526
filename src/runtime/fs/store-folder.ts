import type * as FileSystem from 'node:fs/promises'
import { decodeEntry, encodeEntry } from '../../store/entry.ts'
import { type Lockable, lease } from '../../store/lock.ts'

/** Entries as files, spread over 256 subfolders ("shelves") by the first two digits of their names. */
export interface StoreFolder extends Lockable {
  /** The names on a shelf that have a file whose time has passed. */
  overdue(shelf: string): Promise<string[]>
}

export function shelfOf(name: string): string {
  return name.slice(0, 2)
}

export function storeFolder(root: string, fs: typeof FileSystem): StoreFolder {
  const pathOf = (name: string): string => `${root}/${shelfOf(name)}/${name}`
  const remove = (path: string): Promise<void> => fs.unlink(path).catch(unless('ENOENT'))
  const create = async (path: string): Promise<boolean> =>
    (await fs.writeFile(path, '', { flag: 'wx' }).then(() => true, unless('EEXIST'))) ?? false
  const isOlder = async (path: string, age: number): Promise<boolean> => {
    const stats = await fs.stat(path).catch(unless('ENOENT'))
    return stats !== undefined && Date.now() - stats.mtimeMs > age
  }

  /** Only one process may do this at a time, or a second could remove the lock that the first then took. */
  const breakIfStale = async (lock: string): Promise<void> => {
    if (!(await isOlder(lock, lease))) return
    const turn = `${lock}.break`
    if (await create(turn)) {
      if (await isOlder(lock, lease)) await remove(lock)
      await remove(turn)
    } else if (await isOlder(turn, lease)) await remove(turn)
  }

  return {
    read: async (name) =>
      decodeEntry(await fs.readFile(pathOf(name), 'utf8').catch(unless('ENOENT'))),

    async write(name, entry) {
      const path = pathOf(name)
      if (!entry) return Promise.all([remove(path), remove(`${path}.new`)])
      // Readers take no lock, so they must never see half a file.
      await fs.writeFile(`${path}.new`, encodeEntry(entry), { mode: 0o600 })
      // With the expiry as its time of change, a sweep need not open a file that is still good.
      await fs.utimes(`${path}.new`, new Date(), new Date(entry.expires))
      await fs.rename(`${path}.new`, path)
    },

    async tryLock(name) {
      const lock = `${pathOf(name)}.lock`
      const isTaken = await create(lock).catch(unless('ENOENT'))
      if (isTaken === undefined) {
        await fs.mkdir(`${root}/${shelfOf(name)}`, { recursive: true, mode: 0o700 })
      } else if (!isTaken) await breakIfStale(lock)
      return isTaken === true
    },

    unlock: (name) => remove(`${pathOf(name)}.lock`),

    async overdue(shelf) {
      const names = new Set<string>()
      for (const file of (await fs.readdir(`${root}/${shelf}`).catch(unless('ENOENT'))) ?? []) {
        const [, name, suffix] = /^([\da-f]{64})(\.new|\.lock)?$/.exec(file) ?? []
        if (name && (await isOlder(`${root}/${shelf}/${file}`, suffix ? lease : 0))) names.add(name)
      }
      return [...names]
    },
  }
}

/** Makes one expected failure give `undefined`, and lets the rest through. */
function unless(code: string): (error: unknown) => undefined {
  return (error) => {
    if ((error as { code?: string }).code !== code) throw error
  }
}
