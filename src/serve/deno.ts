import type { Address, Handler, Listener } from './listener.ts'

interface DenoServer {
  addr: { port: number }
  shutdown(): Promise<void>
  unref(): void
}

interface DenoGlobal {
  serve(options: object, handler: Handler): DenoServer
}

export function listenOnDeno(handler: Handler, address: Address): Listener {
  const { Deno } = globalThis as unknown as { Deno: DenoGlobal }
  const server = Deno.serve({ ...address, onListen() {} }, handler)
  return {
    port: server.addr.port,
    close: () => server.shutdown(),
    // Aborting a server that is shutting down crashes Deno, so its connections end with the process.
    cut: () => server.unref(),
  }
}
