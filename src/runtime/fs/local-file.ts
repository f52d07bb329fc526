import type { FileHandle } from 'node:fs/promises'
import type { ByteRange, FileOpener } from '../../download/index.ts'
import { directBody } from '../../download/types.ts'
import { hostModule } from './host-module.ts'
import { nativeBody } from './native-body.ts'
import { closeQuietly, type FileStats, type Handle, OpenFile, versionOf } from './open-file.ts'

const needsDisk = 'localFile needs a file system. On Workers, use r2File from dunder/cloudflare.'

export interface LocalFileOptions {
  /**
   * Set this if files are overwritten in place instead of renamed into place. Large files are then
   * checked as they are read too, which is slower than leaving them to the runtime.
   */
  volatile?: boolean
}

/**
 * A file below `root` as a source for `download`, on Deno and Bun. `path` may be a user's text:
 * whatever is missing, is not a regular file or lies outside `root` is a 404.
 *
 * @example
 * return download(request, localFile('storage/invoices', params.name))
 */
export function localFile(
  root: string | URL,
  path: string,
  options: LocalFileOptions = {},
): FileOpener {
  if (!root) throw new TypeError('localFile needs the folder to serve from as its first argument')
  const folder = hostModule('node:path', needsDisk).resolve(
    root instanceof URL ? hostModule('node:url', needsDisk).fileURLToPath(root) : root,
  )
  return async () => {
    if (typeof path !== 'string' || path.includes('\0')) return undefined
    // Even a `..` that comes back inside would let a client probe the names of the folders above.
    if (path.split(/[/\\]/).includes('..')) return undefined
    return openBelow(folder, path, options).catch(undefinedIfMissing)
  }
}

/**
 * A file that is already open as a source for `download`, which closes it.
 * It takes a `FileHandle` of `node:fs/promises` or a `Deno.FsFile`.
 *
 * @example
 * return download(request, fileHandle(await open(path)), { filename: 'export.csv' })
 */
export function fileHandle(handle: Handle): FileOpener {
  return async () => {
    try {
      return new OpenFile(handle, await handle.stat())
    } catch (error) {
      await closeQuietly(handle)
      throw error
    }
  }
}

async function openBelow(
  root: string,
  path: string,
  { volatile = false }: LocalFileOptions,
): Promise<LocalFile | undefined> {
  const { promises: fs, constants } = hostModule('node:fs', needsDisk)
  const { basename, join, sep } = hostModule('node:path', needsDisk)
  const [realRoot, real] = await Promise.all([fs.realpath(root), fs.realpath(join(root, path))])
  if (!real.startsWith(join(realRoot, sep)) || !(await fs.stat(real)).isFile()) return undefined

  // The flags and the second look are for a link or a pipe that is swapped in after the first.
  const handle = await fs.open(real, constants.O_NOFOLLOW | constants.O_NONBLOCK)
  let file: LocalFile | undefined
  try {
    const stats = await handle.stat()
    if (!stats.isFile() || (await fs.realpath(real)) !== real) return undefined
    const place = { real, name: basename(path), path: join(root, real.slice(realRoot.length)) }
    file = new LocalFile(handle, stats, place, volatile)
    return file
  } finally {
    if (!file) await closeQuietly(handle)
  }
}

class LocalFile extends OpenFile {
  readonly name: string
  /** Below the root as the app spells it, since that is how it spells an offload's folders. */
  readonly path: string
  readonly #real: string
  readonly #descriptor: number
  readonly #volatile: boolean

  constructor(
    handle: FileHandle,
    stats: FileStats,
    place: Record<'name' | 'path' | 'real', string>,
    volatile: boolean,
  ) {
    super(handle, stats)
    this.name = place.name
    this.path = place.path
    this.#real = place.real
    this.#descriptor = handle.fd
    this.#volatile = volatile
  }

  override async [directBody](range?: ByteRange, isPartial = false): Promise<BodyInit | undefined> {
    const bytes = await super[directBody](range)
    if (bytes || this.#volatile) return bytes
    return nativeBody({ path: this.#real, descriptor: this.#descriptor }, this, range, isPartial)
  }

  async delete(): Promise<void> {
    const { stat, unlink } = hostModule('node:fs', needsDisk).promises
    // A file that took this one's place during the download has not been sent.
    const now = await stat(this.#real).catch(undefinedIfMissing)
    if (now && versionOf(now) === this.etag) await unlink(this.#real).catch(undefinedIfMissing)
  }
}

function undefinedIfMissing(error: { code?: string }): undefined {
  if (['ENOENT', 'ENOTDIR', 'ELOOP', 'ENAMETOOLONG'].includes(error.code ?? '')) return undefined
  throw error
}
