import { make as searchFor } from 'multipasta/Search'
import { ByteList, type Bytes } from '../byte-list.ts'
import { malformed } from '../form.ts'
import { checkLimit, type Limits } from '../limits.ts'
import { charsetOf } from '../text.ts'
import { parametersOf } from './header-parameters.ts'
import { type PartHead, readHead } from './part-head.ts'

/** Each part is told as its head, any chunks of its content, and `'end'` once it is known to be whole. */
export type FormEvent = PartHead | Bytes | 'end'

/** RFC 2046, 5.1.1. The search can take a step for each of these at every byte of the body. */
const maxBoundaryLength = 70
const maxHeadSize = 16 * 1024
const [lineFeed, carriageReturn, dash] = [10, 13, 45]

/**
 * Cuts a multipart form into parts as its bytes arrive. multipasta finds the boundaries. Its own
 * reader of headers is not used: that garbles names which are not UTF-8, and refuses some valid forms.
 * @remix-run/multipart-parser 1.1 cannot serve: it holds each part whole, 280 MB for a 268 MB file.
 */
export class FormSplitter {
  readonly #search: ReturnType<typeof searchFor>
  readonly #limits: Limits
  readonly #charset: string | undefined
  readonly #emit: (event: FormEvent) => void
  #place: 'preamble' | 'head' | 'content' | 'epilogue' = 'preamble'
  #boundaries = 0
  #files = 0
  #headBytes = new ByteList()
  /** How many line ends the head's latest bytes are. Two make the blank line that ends it. */
  #lineEnds = 0
  /** A head with an empty file name, held back until there is content to show that it is a file. */
  #unnamed: PartHead | undefined

  constructor(contentType: string, limits: Limits, emit: (event: FormEvent) => void) {
    const boundary = parametersOf(contentType).get('boundary')
    if (!boundary) throw malformed("The form's Content-Type names no boundary")
    if (boundary.length > maxBoundaryLength) {
      throw malformed(`The form's boundary is over ${maxBoundaryLength} characters`)
    }
    this.#limits = limits
    this.#charset = charsetOf(contentType)
    this.#emit = emit
    this.#search = searchFor(`\r\n--${boundary}`, (boundaries, chunk) =>
      this.#take(boundaries, chunk as Bytes),
    )
    // The first boundary need not follow a line break.
    this.#search.write(Uint8Array.of(carriageReturn, lineFeed))
  }

  write(chunk: Bytes): void {
    this.#search.write(chunk)
  }

  end(): void {
    this.#search.end()
    if (this.#place !== 'epilogue') throw malformed('The form has no last boundary')
  }

  /** Takes bytes that follow so many boundaries. */
  #take(boundaries: number, chunk: Bytes): void {
    while (this.#boundaries < boundaries && this.#place !== 'epilogue') this.#passBoundary()
    const content = this.#place === 'head' ? this.#takeHead(chunk) : chunk
    if (this.#place !== 'content' || !content?.length) return
    if (this.#unnamed) this.#start(this.#unnamed)
    this.#emit(content)
  }

  #passBoundary(): void {
    if (this.#place === 'head') throw malformed('A form part has no name')
    // A file input left empty is sent with an empty file name and no bytes, and is no part at all.
    if (this.#place === 'content' && !this.#unnamed) this.#emit('end')
    this.#boundaries++
    this.#place = 'head'
    this.#headBytes = new ByteList()
    this.#lineEnds = 0
    this.#unnamed = undefined
  }

  /** Gives what follows the head, if that ends in this chunk. */
  #takeHead(chunk: Bytes): Bytes | undefined {
    const head = this.#headBytes
    const isFirst = head.size < 2
    let end = 0
    while (end < chunk.length && this.#lineEnds < 2 && head.size + end <= maxHeadSize) {
      const byte = chunk[end++]
      if (byte === lineFeed) this.#lineEnds++
      else if (byte !== carriageReturn) this.#lineEnds = 0
    }
    head.add(chunk.subarray(0, end))
    if (isFirst && head.join()[0] === dash && head.join()[1] === dash) this.#place = 'epilogue'
    else if (head.size > maxHeadSize) {
      throw malformed(`A form part's headers are over ${maxHeadSize} bytes`)
    } else if (this.#lineEnds === 2) {
      // Boundaries after a bare line feed are not found, so such a form's parts would run together.
      if (String.fromCharCode(...head.join().subarray(-4)) !== '\r\n\r\n') {
        throw malformed("The form's lines must end in CRLF")
      }
      checkLimit(this.#limits, 'fields', this.#boundaries)
      const read = readHead(head.join(), this.#charset)
      this.#place = 'content'
      if (read.filename === '') this.#unnamed = read
      else this.#start(read)
    }
    return chunk.subarray(end)
  }

  #start(head: PartHead): void {
    this.#unnamed = undefined
    if (head.filename !== undefined) checkLimit(this.#limits, 'files', ++this.#files)
    this.#emit(head)
  }
}
