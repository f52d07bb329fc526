import { type HttpRequest, ValidationError } from 'dunder'
import type { Attachment } from './records.ts'

const maxSize = 5_000_000
const maxNameLength = 200

/** Hands a form's one `file` to `save` as it arrives, so that it is never in memory whole. */
export async function readUpload(
  request: HttpRequest,
  save: (content: ReadableStream<Uint8Array>) => Promise<{ size: number }>,
): Promise<Attachment> {
  if (!/^multipart\/form-data\b/i.test(request.header('Content-Type') ?? '')) {
    // No other kind of body can hold a file. Reading it refuses one that is neither JSON nor a form.
    const body = (await request.body()) as { file?: unknown } | null
    throw refusal(body?.file ? 'file must be a file' : 'file is required')
  }
  let upload: Attachment | undefined
  for await (const part of request.parts()) {
    if (part.name.startsWith('file[')) throw refusal('file must be a file')
    if (part.name !== 'file') continue
    // A file input that was left empty sends a part with nothing in it.
    if (!part.filename && !(await part.text())) continue
    if (!part.filename || upload) throw refusal('file must be a file')
    if (part.filename.length > maxNameLength) {
      throw refusal(`Its name is over ${maxNameLength} characters`)
    }
    const { size } = await save(part.stream().pipeThrough(sizeLimit()))
    upload = { name: part.filename, size }
  }
  if (!upload) throw refusal('file is required')
  return upload
}

/** Fails a file at the chunk that takes it past the limit. */
function sizeLimit(): TransformStream<Uint8Array, Uint8Array> {
  let size = 0
  return new TransformStream({
    transform(chunk, stream) {
      size += chunk.length
      if (size <= maxSize) stream.enqueue(chunk)
      else stream.error(refusal(`file must be at most ${maxSize} bytes`))
    },
  })
}

function refusal(message: string): ValidationError {
  return new ValidationError({ file: [message] })
}
