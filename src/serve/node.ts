import type { Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { editable, isDecodedByFetch } from '../http/headers.ts'
import { andThen } from '../primitives/awaitable.ts'
import { type Address, type Handler, keepAliveSeconds, type Listener } from './listener.ts'
import { loadAdapter } from './node-adapter.ts'

interface Adapter {
  createAdaptorServer(options: object): Server
}

export async function listenOnNode(handler: Handler, address: Address): Promise<Listener> {
  const { createAdaptorServer } = (await loadAdapter().catch(explainMissing)) as Adapter
  const server = createAdaptorServer({
    fetch: (request: Request, host: unknown) => andThen(handler(request, host), withTrueEncoding),
    // HTTP/1.0 needs no Host header, and some health checks send none.
    hostname: 'localhost',
    // Node would cut off an upload after five minutes, whatever the route allows.
    serverOptions: { requestTimeout: 0, headersTimeout: 60_000 },
  })
  server.keepAliveTimeout = keepAliveSeconds * 1000
  await new Promise<void>((resolve, reject) => {
    server.once('error', reject).listen(address.port, address.hostname, () => {
      server.off('error', reject)
      resolve()
    })
  })
  return {
    port: (server.address() as AddressInfo).port,
    close: () => close(server),
    cut: () => server.closeAllConnections(),
  }
}

function withTrueEncoding(response: Response): Response {
  return isDecodedByFetch(response) ? editable(response) : response
}

function close(server: Server): Promise<void> {
  // Node closes only the connections that are idle now, and would wait out the others' keep-alive.
  const sweep = setInterval(() => server.closeIdleConnections(), 50)
  return new Promise<void>((resolve) => server.close(() => resolve())).finally(() =>
    clearInterval(sweep),
  )
}

function explainMissing(cause: { code?: string }): never {
  if (cause.code !== 'ERR_MODULE_NOT_FOUND') throw cause
  throw new Error('On Node, serve() needs an adapter. Run: npm install @hono/node-server', {
    cause,
  })
}
