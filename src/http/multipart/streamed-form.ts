import { ByteList, type Bytes } from '../byte-list.ts'
import { UnsupportedMediaTypeError } from '../errors.ts'
import { checkLimit, type Limits } from '../limits.ts'
import { type ReadChunk, toStream } from '../read-bytes.ts'
import { safeFilename } from '../uploaded-file.ts'
import { type PartHead, textOfPart } from './part-head.ts'
import { type FormEvent, FormSplitter } from './splitter.ts'

/** One field or file of a multipart form that is still arriving. It can be read once. */
export interface FormPart {
  /** The field's name as it was sent, brackets and all. */
  readonly name: string
  /** The file's name, made safe to show. A text field has none. */
  readonly filename: string | undefined
  /** The MIME type the client claimed; empty if it claimed none. */
  readonly clientType: string
  /** The content. The stream ends only when the part is whole, and fails otherwise. */
  stream(): ReadableStream<Uint8Array<ArrayBuffer>>
  /** The content as text, up to the `fieldSize` limit. */
  text(): Promise<string>
}

/** Gives a form's parts in order. It reads no further than its caller has asked. */
export async function* streamForm(
  read: ReadChunk,
  contentType: string,
  limits: Limits,
): AsyncGenerator<FormPart, void> {
  const events = eventsOf(read, contentType, limits)
  let latest: Promise<FormEvent | undefined> = Promise.resolve(undefined)
  // Each read follows the last, so a failure reaches every later one and never looks like the end.
  const nextEvent = (): typeof latest => {
    latest = latest.then(async () => (await events.next()).value)
    return latest
  }
  for (let head = await nextEvent(); head; head = await nextEvent()) {
    const part = new StreamedPart(head as PartHead, nextEvent, limits)
    yield part
    await StreamedPart.skipRest(part)
  }
}

async function* eventsOf(
  read: ReadChunk,
  contentType: string,
  limits: Limits,
): AsyncGenerator<FormEvent, undefined> {
  let chunk = await read()
  while (chunk?.length === 0) chunk = await read()
  if (!chunk) return
  if (!/^multipart\/form-data(?![^;\s])/i.test(contentType)) {
    throw new UnsupportedMediaTypeError(`Send multipart/form-data, not "${contentType}"`)
  }
  const events: FormEvent[] = []
  const splitter = new FormSplitter(contentType, limits, (event) => events.push(event))
  for (; chunk; chunk = await read()) {
    splitter.write(chunk)
    yield* events.splice(0)
  }
  splitter.end()
  yield* events
}

class StreamedPart implements FormPart {
  readonly name: string
  readonly filename: string | undefined
  readonly clientType: string
  readonly #head: PartHead
  readonly #nextEvent: () => Promise<FormEvent | undefined>
  readonly #limits: Limits
  /** The latest read. It gives nothing once the part has ended. */
  #latest: Promise<Bytes | undefined> | undefined
  #isTaken = false
  #isSkipped = false

  constructor(head: PartHead, nextEvent: () => Promise<FormEvent | undefined>, limits: Limits) {
    this.name = head.name
    this.filename = head.filename === undefined ? undefined : safeFilename(head.filename)
    this.clientType = head.clientType
    this.#head = head
    this.#nextEvent = nextEvent
    this.#limits = limits
  }

  /** Reads past whatever the caller has left of a part. */
  static async skipRest(part: StreamedPart): Promise<void> {
    part.#isSkipped = true
    if (part.#latest && !(await part.#latest)) return
    while (await part.#read());
  }

  stream(): ReadableStream<Bytes> {
    return toStream(this.#take())
  }

  async text(): Promise<string> {
    const read = this.#take()
    const content = new ByteList()
    for (let chunk = await read(); chunk; chunk = await read()) {
      checkLimit(this.#limits, 'fieldSize', content.add(chunk).size)
    }
    return textOfPart(this.#head, content.join())
  }

  #take(): ReadChunk {
    if (this.#isTaken) throw new TypeError(`The part ${this.name} can be read only once`)
    this.#isTaken = true
    return async () => {
      if (!this.#isSkipped) return this.#read()
      throw new TypeError(`The part ${this.name} is gone: await its reading inside the loop`)
    }
  }

  #read(): Promise<Bytes | undefined> {
    this.#latest = this.#nextEvent().then((event) =>
      event === 'end' ? undefined : (event as Bytes),
    )
    return this.#latest
  }
}
