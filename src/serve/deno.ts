import type { Address, Handler, Listener } from './listener.ts'

interface DenoGlobal {
  serve(options: object, handler: Handler): { addr: { port: number }; shutdown(): Promise<void> }
}

export function listenOnDeno(handler: Handler, address: Address): Listener {
  const { Deno } = globalThis as unknown as { Deno: DenoGlobal }
  const connections = new AbortController()
  const server = Deno.serve({ ...address, signal: connections.signal, onListen() {} }, handler)
  return {
    port: server.addr.port,
    close: () => server.shutdown(),
    cut: () => connections.abort(),
  }
}
