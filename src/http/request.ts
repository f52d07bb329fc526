import { charsetOf, decodeText, type ParsedBody, parseBody, parseJson } from './body.ts'
import { type Fields, isNested, malformed, nestFields, readPairs } from './form.ts'
import { peerAddress } from './host.ts'
import { checkLimit, type Limits } from './limits.ts'
import { decodePath } from './path.ts'
import { type Bytes, readBytes } from './read-bytes.ts'
import type { UploadedFile } from './uploaded-file.ts'

/** Decides who the client is. `trustProxies` makes one; any function of the request will do. */
export interface ClientIp {
  (request: HttpRequest): string | undefined
  /** The scheme and host the client asked for, where a trusted proxy has changed them. */
  origin?: (request: HttpRequest) => string | undefined
}

/** What an `HttpRequest` reads from. It is read live, as routing settles the path and limits. */
export interface RequestSource {
  readonly raw: Request
  /** The request as the runtime made it. Middleware may swap `raw` for one that Bun does not know. */
  readonly sent?: Request
  /** The runtime's second argument to `fetch`. */
  readonly host?: unknown
  readonly base: string
  readonly path: string
  readonly limits: Limits
  readonly clientIp?: ClientIp | undefined
  /** The body, if something else has already taken it from `raw`. */
  readonly takenBody?: Promise<ArrayBuffer> | undefined
  /** Where the runtime has one: its way to let work outlive the response. */
  readonly execution?: { waitUntil?(work: Promise<unknown>): void } | undefined
}

/** The request, parsed on demand. The body is read once and can be asked for in any form, again and again. */
export class HttpRequest {
  readonly #source: RequestSource
  #read: [from: Request, bytes: Promise<Bytes>] | undefined
  #peer: string | undefined
  #parsed: [under: Limits, body: ParsedBody] | undefined

  constructor(source: RequestSource) {
    this.#source = source
  }

  /** @internal */
  static sourceOf(request: HttpRequest): RequestSource {
    return request.#source
  }

  /**
   * Reads what Deno and Bun forget once the response is sent, so that later work can still ask.
   * @internal
   */
  static keepReadable(request: HttpRequest): void {
    const { raw, sent = raw } = request.#source
    request.#peer ??= request.peer
    for (const { headers } of [raw, sent]) headers.has('Host')
  }

  /** The standard `Request`. Leave its body to the methods here. */
  get raw(): Request {
    return this.#source.raw
  }

  get method(): string {
    return this.raw.method
  }

  /** Whether the method is one of these, in any letter case. */
  is(...methods: string[]): boolean {
    return methods.some((method) => method.toUpperCase() === this.method)
  }

  /** The whole URL, as the client sees it from beyond any trusted proxy. */
  get url(): URL {
    const url = new URL(this.raw.url)
    const origin = this.#source.clientIp?.origin?.(this)
    return origin ? new URL(origin + url.pathname + url.search) : url
  }

  /** The prefix the app is mounted under; empty when it is not mounted. */
  get base(): string {
    return this.#source.base
  }

  /** The canonical path below `base`, still percent-encoded. */
  get path(): string {
    return this.#source.path || '/'
  }

  /** The segments of `path`, each decoded once. */
  get segments(): string[] {
    return this.#source.path.split('/').slice(1).map(decodePath)
  }

  header(name: string): string | undefined {
    return this.raw.headers.get(name) ?? undefined
  }

  get userAgent(): string | undefined {
    return this.header('User-Agent')
  }

  get referer(): string | undefined {
    return this.header('Referer')
  }

  /** The client's address: `peer`, unless the app's `clientIp` says otherwise. */
  get ip(): string | undefined {
    const { clientIp } = this.#source
    return clientIp ? clientIp(this) : this.peer
  }

  /** The address at the other end of the connection, which may be a proxy's. */
  get peer(): string | undefined {
    return this.#peer ?? peerAddress(this.#source.sent ?? this.raw, this.#source.host)
  }

  /** Every query parameter, with repeated and bracketed keys made into arrays and objects. */
  query(): Fields
  /** The first query parameter of this exact name. */
  query(name: string): string | undefined
  query(name?: string): Fields | string | undefined {
    const { raw, limits } = this.#source
    const pairs = readPairs(/\?([^#]*)/.exec(raw.url)?.[1] ?? '', limits, decodeText)
    return name === undefined ? nestFields(pairs, limits) : pairs.find(([key]) => key === name)?.[1]
  }

  /** The exact bytes that were sent. */
  async bytes(): Promise<Bytes> {
    return this.#withinLimit(await this.#load())
  }

  /** The body as text, in the charset it declares. */
  async text(): Promise<string> {
    return decodeText(await this.bytes(), charsetOf(this.header('Content-Type')))
  }

  /** The body as JSON, whatever type it declares. */
  async json(): Promise<unknown> {
    return parseJson(await this.text(), this.#source.limits)
  }

  /** The body, parsed as the JSON or form it declares itself to be. Uploads stand in their fields. */
  async body(): Promise<unknown> {
    return this.#parse(await this.#load()).value
  }

  /** The uploads: all of them, or those of one field (`photos` also finds `photos[]`). */
  async files(field?: string): Promise<UploadedFile[]> {
    return this.#parse(await this.#load()).files.flatMap(([key, file]) =>
      !field || `${key}[`.startsWith(`${field}[`) ? file : [],
    )
  }

  /** The query's and the body's parameters together. The body wins a shared name. */
  async all(): Promise<Fields> {
    // Some clients put their Content-Type on every request, with or without a body.
    const body = (await this.bytes()).length ? await this.body() : {}
    if (!isNested(body) || Array.isArray(body)) {
      throw malformed('The body must be an object')
    }
    return { ...this.query(), ...body }
  }

  #load(): Promise<Bytes> {
    const { raw, limits, takenBody } = this.#source
    // Middleware that swaps in a request with a body of its own means that body to be read.
    if (!this.#read || (this.#read[0] !== raw && raw.body && !raw.bodyUsed)) {
      const taken = takenBody && raw.bodyUsed && takenBody.then((buffer) => new Uint8Array(buffer))
      this.#read = [raw, taken || readBytes(raw, limits)]
      this.#parsed = undefined
    }
    return this.#read[1]
  }

  // What app-wide middleware read or parsed has not been held to the route's own limits.

  #withinLimit(bytes: Bytes): Bytes {
    checkLimit(this.#source.limits, 'bodySize', bytes.length)
    return bytes
  }

  #parse(bytes: Bytes): ParsedBody {
    const { raw, limits } = this.#source
    if (this.#parsed?.[0] !== limits)
      this.#parsed = [limits, parseBody(this.#withinLimit(bytes), raw.headers, limits)]
    return this.#parsed[1]
  }
}
