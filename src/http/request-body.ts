import { type Awaitable, andThen } from '../primitives/awaitable.ts'
import type { ByteList, Bytes } from './byte-list.ts'
import { UnsupportedMediaTypeError } from './errors.ts'
import type { ParsedBody } from './form-readers.ts'
import { isWorkers } from './host.ts'
import { isJsonType, parseJson } from './json.ts'
import { checkLimit, type Limits } from './limits.ts'
import type { FormPart } from './multipart/streamed-form.ts'
import {
  checkUnread,
  chunksOf,
  type ReadChunk,
  readBytes,
  toByteList,
  toStream,
} from './read-bytes.ts'
import { charsetOf, decodeText } from './text.ts'

/** Where a body comes from. It is read live, as routing settles the limits. */
export interface BodySource {
  readonly raw: Request
  /** The request as the runtime made it. Middleware may swap `raw` for one that Bun does not know. */
  readonly sent?: Request
  readonly limits: Limits
  /** The body, if something else has already taken it from `raw`. */
  readonly takenBody?: Promise<ArrayBuffer> | undefined
}

type FormReaders = typeof import('./form-readers.ts')

let formReaders: FormReaders | undefined

/** An app that takes only JSON never loads them. The module is kept, as even a repeated `import()` is slow. */
function loadFormReaders(): Awaitable<FormReaders> {
  return formReaders ?? import('./form-readers.ts').then((loaded) => (formReaders = loaded))
}

/** One request's body: either read whole and kept for every reader, or streamed once. */
export class RequestBody {
  readonly #source: BodySource
  /** The request whose body has been taken, and its bytes unless they were streamed. */
  #from: Request | undefined
  #kept: Promise<ByteList> | undefined
  #parsed: [under: Limits, body: ParsedBody] | undefined

  constructor(source: BodySource) {
    this.#source = source
  }

  async bytes(): Promise<Bytes> {
    return this.#withinLimit(await this.#load()).join()
  }

  /** Calls `use` with the parsed body. A callback spares the everyday request a promise. */
  parse<Result>(use: (body: ParsedBody, isSent: boolean) => Awaitable<Result>): Promise<Result> {
    return this.#load().then((bytes) =>
      andThen(this.#parseOnce(bytes), (body) => use(body, bytes.size > 0)),
    )
  }

  stream(): ReadableStream<Bytes> {
    const { raw, sent, limits } = this.#source
    // R2 takes only a stream whose length the runtime knows, and the runtime holds a client to it.
    if (isWorkers() && raw === sent && raw.body && this.#isNew() && checkUnread(raw, limits)) {
      this.#from = raw
      return raw.body
    }
    return toStream(this.#chunks())
  }

  async *parts(): AsyncGenerator<FormPart, void> {
    const { raw, limits } = this.#source
    const type = typeToParse(raw)
    const read = this.#chunks()
    yield* (await loadFormReaders()).streamForm(read, type, limits)
  }

  /** Whether `raw` has a body that nothing has taken. */
  #isNew(): boolean {
    const { raw, takenBody } = this.#source
    if (!this.#from) return !(takenBody && raw.bodyUsed)
    // Middleware that swaps in a request with a body of its own means that body to be read.
    return this.#from !== raw && !!raw.body && !raw.bodyUsed
  }

  #load(): Promise<ByteList> {
    const { raw, limits, takenBody } = this.#source
    const isNew = this.#isNew()
    if (isNew || !this.#from) {
      this.#kept = isNew ? readBytes(raw, limits) : takenBody?.then(toByteList)
      this.#from = raw
      this.#parsed = undefined
    }
    if (this.#kept) return this.#kept
    throw new TypeError('The body was streamed by stream() or parts(), and cannot be read again')
  }

  #chunks(): ReadChunk {
    const { raw, limits } = this.#source
    if (this.#isNew()) {
      checkUnread(raw, limits)
      this.#from = raw
      this.#kept = undefined
      return chunksOf(raw, limits)
    }
    const kept = this.#load()
    let left: Bytes[] | undefined
    return async () => {
      left ??= this.#withinLimit(await kept).chunks.toReversed()
      return left.pop()
    }
  }

  // What app-wide middleware read or parsed has not been held to the route's own limits.

  #withinLimit(bytes: ByteList): ByteList {
    checkLimit(this.#source.limits, 'bodySize', bytes.size)
    return bytes
  }

  #parseOnce(bytes: ByteList): Awaitable<ParsedBody> {
    const { raw, limits } = this.#source
    if (this.#parsed?.[0] === limits) return this.#parsed[1]
    // Some clients put their Content-Type on every request, with or without a body.
    if (!this.#withinLimit(bytes).size) return this.#keep({ value: {}, files: [] })
    const type = typeToParse(raw)
    if (isJsonType(type)) {
      const value = parseJson(decodeText(bytes.join(), charsetOf(type)), limits)
      return this.#keep({ value, files: [] })
    }
    return andThen(loadFormReaders(), ({ parseForm }) =>
      // Another reader may have parsed it while the module loaded.
      this.#parsed?.[0] === limits ? this.#parsed[1] : this.#keep(parseForm(bytes, type, limits)),
    )
  }

  #keep(body: ParsedBody): ParsedBody {
    this.#parsed = [this.#source.limits, body]
    return body
  }
}

function typeToParse({ headers }: Request): string {
  const encoding = headers.get('content-encoding')
  if (encoding && !/^identity$/i.test(encoding)) {
    throw new UnsupportedMediaTypeError(`Unknown encoding ${encoding}`)
  }
  return headers.get('content-type') ?? ''
}
