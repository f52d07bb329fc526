import { bodyStream, type Outcome } from './body-stream.ts'
import { PartReader } from './part-reader.ts'
import { lengthOf, type Plan } from './plan.ts'
import { throttle } from './throttle.ts'
import { type Content, type DownloadOptions, directBody, type Served } from './types.ts'
import { withFixedLength } from './workerd.ts'

/** The body of a plan. Unless this throws, it sees to it that the content is closed. */
export async function openBody(
  request: Request,
  content: Content,
  { served, parts }: Plan,
  options: DownloadOptions,
): Promise<BodyInit | null> {
  const onEnd = (outcome: Outcome): Promise<void> => {
    const work = finish(content, served, outcome, options)
    options.waitUntil?.(work)
    return work
  }
  if (!parts) {
    await onEnd({ sent: 0, complete: false })
    return null
  }

  const length = lengthOf(parts)
  const { chunkSize, delay, deleteAfterSend, onFinish } = options
  const isWatched = chunkSize || delay || deleteAfterSend || onFinish
  if (!isWatched && parts.length === 1) {
    const range = { offset: served.offset, length }
    const asked = request.headers.has('Range') ? range : undefined
    const body = await content[directBody]?.(asked, served.status === 206)
    if (body) {
      await close(content)
      return body
    }
  }

  const reader = new PartReader(content, parts)
  // Opened now, a source that fails still gets a status instead of a broken connection.
  await reader.advance()
  return withFixedLength(bodyStream(throttle(reader, options), length, onEnd), length, options)
}

export function close(content: Content): Promise<void> {
  return tolerate('close()', () => content.close?.())
}

async function finish(
  content: Content,
  served: Served,
  outcome: Outcome,
  { deleteAfterSend, onFinish }: DownloadOptions,
): Promise<void> {
  await close(content)
  if (deleteAfterSend && outcome.complete && served.length === served.size) {
    await tolerate('delete()', () => content.delete?.())
  }
  await tolerate('onFinish', () => onFinish?.({ ...served, ...outcome }))
}

/** A failure in tidying up must not spoil a download, and has no caller left to be thrown to. */
async function tolerate(step: string, work: () => unknown): Promise<void> {
  try {
    await work()
  } catch (error) {
    console.error(`download failed in ${step}`, error)
  }
}
