// What each runtime passes beside the request. It is told apart by shape, so the core imports
// nothing of any platform and one entry file serves them all.

interface Host {
  /** Deno's connection info. */
  remoteAddr?: { hostname?: string }
  /** Bun's server. */
  requestIP?: (request: Request) => { address: string } | null
  /** Node's request and response, from `@hono/node-server`. */
  incoming?: { socket?: { remoteAddress?: string } }
}

let userAgent: string | undefined

export function isWorkers(): boolean {
  // It is kept, since Bun is slow to give it.
  userAgent ??= globalThis.navigator?.userAgent ?? ''
  return userAgent === 'Cloudflare-Workers'
}

export function isDeno(): boolean {
  return 'Deno' in globalThis
}

export function isBun(): boolean {
  return 'Bun' in globalThis
}

/** The address at the other end of the connection, if the runtime knows one. */
export function peerAddress(request: Request, host: unknown): string | undefined {
  const address =
    (host as Host | undefined)?.remoteAddr?.hostname ??
    (host as Host | undefined)?.requestIP?.(request)?.address ??
    // Cloudflare overwrites this header. Anywhere else it is the client's to write.
    (isWorkers()
      ? request.headers.get('CF-Connecting-IP')
      : (host as Host | undefined)?.incoming?.socket?.remoteAddress)
  return address?.replace(/^::ffff:(?=\d+\.)/i, '')
}

/** The Worker's bindings; on Deno, Bun and Node, which pass none, the process's variables. */
export function environment(host: unknown): object {
  if (host && !isFromServer(host)) return host
  return (globalThis as { process?: { env: object } }).process?.env ?? {}
}

function isFromServer(host: Host): boolean {
  // A Worker may have bindings with the names that Node's adapter uses.
  return (
    'remoteAddr' in host ||
    'requestIP' in host ||
    ('incoming' in host && 'outgoing' in host && !isWorkers())
  )
}
