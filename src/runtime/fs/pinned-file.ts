// Bun sends a file by itself only if it is given a path or a descriptor, and opens a path only when
// it starts to send. A path may have been renamed over by then. A descriptor can never be closed in
// safety: Bun does not say when it is done, and would go on with the next file to get that number.
// So Bun is given a link of its own to a descriptor. Once the link is gone, it can open nothing.
import type { ByteRange } from '../../download/index.ts'
import { hostModule } from './host-module.ts'
import { closeQuietly } from './open-file.ts'

const needsDisk = 'localFile needs a file system'

/** Milliseconds between two looks at whether Bun has taken a body. */
const checkInterval = 50

/** Milliseconds after which a response that has not been sent is taken to have been dropped. */
const longestWait = 60_000

/**
 * A range of the very file that `descriptor` has open, as a body that Bun sends with its length.
 * It gives nothing where there is no `/proc`, or no temporary folder to write to.
 */
export async function pinnedRange(
  bunFile: (path: string) => Blob,
  descriptor: number,
  { offset, length }: ByteRange,
): Promise<BodyInit | undefined> {
  const pin = await pinFile(descriptor).catch(() => undefined)
  if (!pin) return undefined
  // Only a response can tell whether its body has been read.
  const carrier = new Response(bunFile(pin.path).slice(offset, offset + length))
  const giveUpAt = performance.now() + longestWait
  const check = (): void => {
    const isOver = carrier.bodyUsed || performance.now() > giveUpAt
    // The last pause is for middleware that reads the body, which opens the file on another thread.
    setTimeout(isOver ? pin.release : check, checkInterval).unref()
  }
  check()
  return carrier.body ?? undefined
}

async function pinFile(descriptor: number): Promise<{ path: string; release(): Promise<void> }> {
  const fs = hostModule('node:fs', needsDisk).promises
  const path = `${hostModule('node:os', needsDisk).tmpdir()}/dunder-range-${crypto.randomUUID()}`
  const handle = await fs.open(`/proc/self/fd/${descriptor}`)
  try {
    await fs.symlink(`/proc/self/fd/${handle.fd}`, path)
  } catch (error) {
    await closeQuietly(handle)
    throw error
  }
  const release = async (): Promise<void> => {
    await fs.unlink(path).catch(() => {})
    await closeQuietly(handle)
  }
  return { path, release }
}
