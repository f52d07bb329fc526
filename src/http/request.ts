import type { Bytes } from './byte-list.ts'
import { type Fields, isNested, malformed } from './form.ts'
import { peerAddress } from './host.ts'
import { parseJson } from './json.ts'
import type { FormPart } from './multipart/streamed-form.ts'
import { decodePath } from './path.ts'
import { queryValue, wholeQuery } from './query.ts'
import { type BodySource, RequestBody } from './request-body.ts'
import { charsetOf, decodeText } from './text.ts'
import type { UploadedFile } from './uploaded-file.ts'

/** Decides who the client is. `trustProxies` makes one; any function of the request will do. */
export interface ClientIp {
  (request: HttpRequest): string | undefined
  /** The scheme and host the client asked for, where a trusted proxy has changed them. */
  origin?: (request: HttpRequest) => string | undefined
}

/** What an `HttpRequest` reads from. It is read live, as routing settles the path and limits. */
export interface RequestSource extends BodySource {
  /** The runtime's second argument to `fetch`. */
  readonly host?: unknown
  readonly base: string
  readonly path: string
  readonly clientIp?: ClientIp | undefined
  /** Where the runtime has one: its way to let work outlive the response. */
  readonly execution?: { waitUntil?(work: Promise<unknown>): void } | undefined
}

/**
 * The request, parsed on demand. The body is read once and can be asked for in any form, again and
 * again, unless it was streamed.
 */
export class HttpRequest {
  readonly #source: RequestSource
  #body: RequestBody | undefined
  #peer: string | undefined

  constructor(source: RequestSource) {
    this.#source = source
  }

  /** @internal */
  static sourceOf(request: HttpRequest): RequestSource {
    return request.#source
  }

  /** @internal */
  static bodyOf(request: HttpRequest): RequestBody {
    request.#body ??= new RequestBody(request.#source)
    return request.#body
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
    return name === undefined ? wholeQuery(raw.url, limits) : queryValue(raw.url, limits, name)
  }

  /** The exact bytes that were sent. */
  bytes(): Promise<Bytes> {
    return HttpRequest.bodyOf(this).bytes()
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
    return await HttpRequest.bodyOf(this).parse(({ value }) => value)
  }

  /** The uploads: all of them, or those of one field (`photos` also finds `photos[]`). */
  async files(field?: string): Promise<UploadedFile[]> {
    const { files } = await HttpRequest.bodyOf(this).parse((body) => body)
    return files.flatMap(([key, file]) => (!field || `${key}[`.startsWith(`${field}[`) ? file : []))
  }

  /** The query's and the body's parameters together. The body wins a shared name. */
  async all(): Promise<Fields> {
    const body = await this.body()
    if (!isNested(body) || Array.isArray(body)) {
      throw malformed('The body must be an object')
    }
    return { ...this.query(), ...body }
  }

  /** The exact bytes as they arrive, within `bodySize`. They are not kept for another reader. */
  stream(): ReadableStream<Bytes> {
    return HttpRequest.bodyOf(this).stream()
  }

  /**
   * The fields and files of a multipart form as they arrive, within the limits. They are not kept,
   * so read each part before the loop goes on to the next.
   *
   * @example
   * for await (const part of request.parts()) {
   *   if (part.filename) await saveFile('uploads', crypto.randomUUID(), part.stream())
   * }
   */
  parts(): AsyncIterableIterator<FormPart> {
    return HttpRequest.bodyOf(this).parts()
  }
}
