import type { Layer } from '../../core/contracts.ts'
import type { Env } from '../../core/scope-types.ts'
import type { Awaitable } from '../../primitives/awaitable.ts'
import type { Store } from '../../store/index.ts'
import type { PageType } from './page-types.ts'

/** Whatever has the app's bindings: a handler's argument, a controller, a Hono context. */
export interface HasEnv {
  readonly env: Env
}

export interface PageCacheOptions {
  /** A function is for a store that needs the bindings. It gets no more, as a purge may have no request. */
  store: Store | ((from: HasEnv) => Awaitable<Store>)
  /** Seconds for which a page is kept unless its route says otherwise; 300 by default. */
  ttl?: number
  /** Pages of one version are never served for another. Change it with each release. */
  version?: string | number | ((from: HasEnv) => string | number)
  /** The extensions that public routes answer to; `html` by default. */
  types?: readonly PageType[]
  /** Request headers that carry credentials, beside the usual ones. */
  credentials?: readonly string[]
  /** Cookies that no page depends on, such as those of analytics. Any other is a credential. */
  ignoreCookies?: readonly (string | RegExp)[]
  /** Bytes of the largest page to keep; 1 MiB by default. */
  maxPageSize?: number
  /** Milliseconds that the store has to find a page before it is rendered anew; 1,000 by default. A write has 5,000, or this if it is more. */
  timeout?: number
}

/** What `createApp` takes as `cache`. Pass `from` to a purge when `store` is a function. */
export interface PageCache extends Layer {
  /** Drops the pages of a path, for every host, language, type and query. */
  purge(path: string, from?: HasEnv): Promise<void>
  /** Drops the pages whose route gave them this tag. */
  purgeTag(tag: string, from?: HasEnv): Promise<void>
  purgeAll(from?: HasEnv): Promise<void>
}
