import type { Awaitable } from '../primitives/awaitable.ts'

/** `host` is what the runtime passes beside the request. */
export type Handler = (request: Request, host: unknown) => Awaitable<Response>

export interface Address {
  port: number
  hostname: string
}

/** A runtime's own HTTP server, once it listens. */
export interface Listener {
  port: number
  /** Stops accepting, and resolves when every response has been sent. */
  close(): Promise<void>
  /** Cuts the connections that are left. */
  cut(): void
}

/**
 * How long a connection with no request is kept. Load balancers commonly keep theirs for 60 s, and
 * answer 502 if the server closes one just as they use it.
 */
export const keepAliveSeconds = 75
