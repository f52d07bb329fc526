import type { FileHandle } from 'node:fs/promises'
import { malformed } from '../../http/form.ts'
import { hostModule } from './host-module.ts'

const needsDisk = 'saveFile needs a file system. On Workers, use saveToR2 from dunder/cloudflare.'

/** What most file systems allow for one name. */
const maxNameBytes = 255

/**
 * Writes a stream to a file below `root`, on Deno, Bun and Node, and makes the folders on the way.
 * The file appears only if the stream ends well; until then the path keeps what it had.
 * `path` may be a user's text: one that leads out of `root` is a 400.
 *
 * @example
 * const { size } = await saveFile('storage/uploads', crypto.randomUUID(), part.stream())
 */
export async function saveFile(
  root: string | URL,
  path: string,
  content: ReadableStream<Uint8Array>,
): Promise<{ size: number }> {
  if (!root) throw new TypeError('saveFile needs the folder to save in as its first argument')
  const fs = hostModule('node:fs', needsDisk).promises
  const { join } = hostModule('node:path', needsDisk)
  const names = namesOf(path)
  const folder = await makeFolders(root, names.slice(0, -1))
  // In the same folder, because a rename is atomic only within one file system.
  const partial = join(folder, `.${crypto.randomUUID()}.partial`)
  const handle = await fs.open(partial, 'wx')
  try {
    const size = await writeAll(handle, content).finally(() => handle.close())
    await fs.rename(partial, join(folder, names.at(-1) as string))
    return { size }
  } catch (error) {
    await fs.rm(partial, { force: true })
    throw error
  }
}

function namesOf(path: string): string[] {
  const names = path.split(/[/\\]/)
  if (names.some((name) => /^\.{0,2}$|\0/.test(name))) {
    throw malformed('The path must name a file below the folder')
  }
  if (names.some((name) => new TextEncoder().encode(name).length > maxNameBytes)) {
    throw malformed(`A name in the path is over ${maxNameBytes} bytes`)
  }
  return names
}

/** Makes one level at a time, so that nothing is made beyond a link that leads out of the root. */
async function makeFolders(root: string | URL, names: string[]): Promise<string> {
  const fs = hostModule('node:fs', needsDisk).promises
  const { join, sep } = hostModule('node:path', needsDisk)
  await fs.mkdir(root, { recursive: true })
  const realRoot = await fs.realpath(root)
  let folder = realRoot
  for (const name of names) {
    await fs.mkdir(join(folder, name), { recursive: true })
    folder = await fs.realpath(join(folder, name))
    if (!join(folder, sep).startsWith(join(realRoot, sep))) {
      throw malformed('The path must name a file below the folder')
    }
  }
  return folder
}

async function writeAll(handle: FileHandle, content: ReadableStream<Uint8Array>): Promise<number> {
  let size = 0
  for await (const chunk of content) {
    for (let at = 0; at < chunk.length; ) at += (await handle.write(chunk, at)).bytesWritten
    size += chunk.length
  }
  // Without this, a power cut could leave the new name on a file whose end was never written.
  await handle.sync()
  return size
}
