// What each runtime passes beside the request. It is told apart by shape, so the core imports
// nothing of any platform and one entry file serves all three.

interface Host {
  /** Deno's connection info. */
  remoteAddr?: { hostname?: string }
  /** Bun's server. */
  requestIP?: (request: Request) => { address: string } | null
}

export function isWorkers(): boolean {
  return globalThis.navigator?.userAgent === 'Cloudflare-Workers'
}

export function isDeno(): boolean {
  return 'Deno' in globalThis
}

/** The address at the other end of the connection, if the runtime knows one. */
export function peerAddress(request: Request, host: unknown): string | undefined {
  const address =
    (host as Host | undefined)?.remoteAddr?.hostname ??
    (host as Host | undefined)?.requestIP?.(request)?.address ??
    // Cloudflare overwrites this header. Anywhere else it is the client's to write.
    (isWorkers() ? request.headers.get('CF-Connecting-IP') : null)
  return address?.replace(/^::ffff:(?=\d+\.)/i, '')
}

/** The Worker's bindings; on Deno and Bun, which pass none, the process's variables. */
export function environment(host: unknown): object {
  const isBindings = host && !('remoteAddr' in (host as Host) || 'requestIP' in (host as Host))
  return isBindings ? host : ((globalThis as { process?: { env: object } }).process?.env ?? {})
}
