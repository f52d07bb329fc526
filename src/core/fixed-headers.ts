import type { HeaderList } from '../http/headers.ts'

/** What a piece of header middleware does to a response. Names are in lower case. */
export interface HeaderChanges {
  /** Defaults that later Hono middleware can read from `c.res` before there is an answer. */
  early?: HeaderList
  /** Added unless the response has them. */
  defaults?: HeaderList
  set?: HeaderList
  append?: HeaderList
  remove?: readonly string[]
}

export function applyChanges(headers: Headers, changes: HeaderChanges): void {
  const { early = none, defaults = none, set = none, append = none, remove = none } = changes
  for (const [name, value] of early) if (!headers.has(name)) headers.set(name, value)
  for (const [name, value] of defaults) if (!headers.has(name)) headers.set(name, value)
  for (const [name, value] of set) headers.set(name, value)
  for (const [name, value] of append) headers.append(name, value)
  for (const name of remove) headers.delete(name)
}

const none: readonly never[] = []

/** Makes a response of some content, as `json` and `text` do. */
export type ResponseMaker<Content> = (content: Content | '', init?: ResponseInit) => Response

/**
 * The changes of the header middleware that a request has passed, innermost first. Requests that
 * pass the same middleware share one of these, so its outcome is worked out once.
 */
export class FixedHeaders {
  readonly #changes: HeaderChanges | undefined
  readonly #outer: FixedHeaders | undefined
  readonly #inner = new WeakMap<HeaderChanges, FixedHeaders>()
  readonly #outcomes = new Map<ResponseMaker<never>, Headers>()

  constructor(changes?: HeaderChanges, outer?: FixedHeaders) {
    this.#changes = changes
    this.#outer = outer
  }

  /** These changes, and those of one more piece of middleware inside them. */
  with(changes: HeaderChanges): FixedHeaders {
    let inner = this.#inner.get(changes)
    if (!inner) {
      inner = new FixedHeaders(changes, this)
      this.#inner.set(changes, inner)
    }
    return inner
  }

  /** The changes that were added since `outer`, innermost first. By default, all. */
  changesSince(outer?: FixedHeaders): HeaderChanges[] {
    if (this === outer || !this.#changes) return []
    return [this.#changes, ...(this.#outer?.changesSince(outer) ?? [])]
  }

  /** All the headers that a response of this maker ends up with. */
  outcomeFor(make: ResponseMaker<never>): Headers {
    let headers = this.#outcomes.get(make)
    if (!headers) {
      headers = new Headers(make('').headers)
      for (const changes of this.changesSince()) applyChanges(headers, changes)
      this.#outcomes.set(make, headers)
    }
    return headers
  }
}

export const noFixedHeaders: FixedHeaders = /* @__PURE__ */ new FixedHeaders()
