import type { Env } from '../core/scope-types.ts'
import type { Services } from '../core/services/services.ts'
import type { SignOptions } from '../webhook/index.ts'

export interface TestAppOptions {
  /** The address at the other end of the connection. Default `127.0.0.1`. */
  ip?: string
  /** All that `env` and `c.env` show. By default, the process's variables. */
  env?: Partial<Env> | Record<string, unknown>
  /** Bindings that win over the app's and its modules', for these requests only. */
  services?: Services
  /** What a path is taken to be on. Default `http://localhost`. */
  origin?: string
}

export interface TestRequestInit extends RequestInit {
  /** The address for this one request. */
  ip?: string
  /** Data to send as the body, in JSON. The method then defaults to POST. */
  json?: unknown
}

/** An app as a test calls it. Its functions can be taken out by destructuring. */
export interface TestApp {
  /** Answers a path, a URL or a `Request`. It follows no redirect, and can stand in for `fetch`. */
  request(target: string | URL | Request, init?: TestRequestInit): Promise<Response>
  /** Signs a delivery as its provider would, and hands it to the app. */
  webhook(target: string | URL, options: SignOptions & { ip?: string }): Promise<Response>
  /**
   * Waits for the requests so far and all they left to do: `afterResponse`, `waitUntil` and the
   * disposal of services. Rejects if a promise given to `waitUntil` did.
   */
  settled(): Promise<void>
}
