import { type Address, type Handler, keepAliveSeconds, type Listener } from './listener.ts'

interface BunServer {
  port: number
  timeout(request: Request, seconds: number): void
  stop(force?: boolean): Promise<void>
}

interface BunOptions {
  maxRequestBodySize: number
  idleTimeout: number
  fetch: Handler
}

interface BunGlobal {
  serve(options: object): BunServer
}

/** The options of `Bun.serve` that leave a request's size and duration to the app. */
export function bunOptions(handler: Handler): BunOptions {
  return {
    // A route may raise the app's `bodySize`, and is not loaded until it is asked for.
    maxRequestBodySize: Number.MAX_SAFE_INTEGER,
    idleTimeout: keepAliveSeconds,
    fetch(request, host) {
      const server = host as BunServer
      // Bun counts a slow handler and a quiet stream as idle.
      server.timeout(request, 0)
      return handler(request, server)
    },
  }
}

export function listenOnBun(handler: Handler, address: Address): Listener {
  const { Bun } = globalThis as unknown as { Bun: BunGlobal }
  const server = Bun.serve({ ...address, ...bunOptions(handler), development: false })
  return {
    port: server.port,
    close: () => server.stop(),
    cut: () => void server.stop(true),
  }
}
