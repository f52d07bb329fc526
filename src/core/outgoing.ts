import { editable, fillHeaders, isHandshake } from '../http/headers.ts'
import { isDeno } from '../http/host.ts'
import {
  applyChanges,
  type FixedHeaders,
  type HeaderChanges,
  noFixedHeaders,
  type ResponseMaker,
} from './fixed-headers.ts'

/** The headers that one request's response is to get, whichever response that turns out to be. */
export class Outgoing {
  /** The changes of header middleware that are still to be made. */
  fixed: FixedHeaders = noFixedHeaders
  #mayPreset = true
  #made: Response | undefined
  #preset: Response | undefined
  #last: [string, string][] | undefined

  /** Headers for the finished response, after all middleware and hooks. Names are in lower case. */
  get last(): [string, string][] {
    this.#last ??= []
    return this.#last
  }

  add(changes: HeaderChanges): void {
    this.fixed = this.fixed.with(changes)
  }

  /** Keeps the fixed headers off the handler's response, for a step that will read or store it. */
  holdBack(): void {
    this.#mayPreset = false
  }

  /** Makes a response. If nothing will see it before it is finished, it is born with its fixed headers. */
  make<Content>(make: ResponseMaker<Content>, content: Content, init?: ResponseInit): Response {
    // Deno alone takes longer to copy prepared headers than to have them set one by one.
    if (this.fixed === noFixedHeaders || !this.#mayPreset || init?.headers || isDeno()) {
      this.#made = make(content, init)
    } else {
      this.#made = make(content, { ...init, headers: this.fixed.outcomeFor(make) })
      this.#preset = this.#made
    }
    return this.#made
  }

  /** The response itself if its headers may be changed, else a copy. One made here needs no test. */
  editable(response: Response): Response {
    if (response !== this.#made) this.#made = editable(response)
    return this.#made as Response
  }

  /** Makes the changes that were added since `outer`. Use the response that is returned. */
  applyFixed(response: Response, outer = noFixedHeaders): Response {
    const { fixed } = this
    this.fixed = outer
    if (fixed === outer || response === this.#preset || isHandshake(response)) return response
    const result = this.editable(response)
    for (const changes of fixed.changesSince(outer)) applyChanges(result.headers, changes)
    return result
  }

  /** Adds the `last` headers. Use the response that is returned. */
  applyLast(response: Response): Response {
    if (!this.#last?.length || isHandshake(response)) return response
    const result = this.editable(response)
    fillHeaders(result.headers, this.#last)
    return result
  }
}
