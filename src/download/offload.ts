/** Gives the header that has the web server in front send a local file, if that server can. */
export type Offload = (path: string) => [name: string, value: string] | undefined

/**
 * Leaves local files to Apache's mod_xsendfile or to lighttpd.
 *
 * @example
 * return download(request, localFile('/var/storage', name), { offload: xSendfile() })
 */
export function xSendfile(): Offload {
  return (path) => ['X-Sendfile', encodePath(path)]
}

/**
 * Leaves local files to nginx. Each absolute folder maps to the `internal` location that serves it.
 * The deepest folder that holds the file counts; a file in none is sent by the app.
 *
 * @example
 * const offload = xAccelRedirect({ '/var/storage': '/protected' })
 * return download(request, localFile('/var/storage', name), { offload })
 */
export function xAccelRedirect(locations: Record<string, string>): Offload {
  const mappings = Object.entries(locations)
    .map(([folder, location]) => {
      if (!folder.startsWith('/') || !location.startsWith('/')) {
        throw new TypeError(
          `xAccelRedirect: "${folder}" and "${location}" must both start with a slash`,
        )
      }
      return { folder: withSlash(folder), location: withSlash(location) }
    })
    .sort((a, b) => b.folder.length - a.folder.length)
  return (path) => {
    const mapping = mappings.find(({ folder }) => path.startsWith(folder))
    if (!mapping) return undefined
    return ['X-Accel-Redirect', encodePath(mapping.location + path.slice(mapping.folder.length))]
  }
}

function withSlash(path: string): string {
  return path.endsWith('/') ? path : `${path}/`
}

/** The servers decode the header once, so a name's own `%` and `?` must not reach them bare. */
function encodePath(path: string): string {
  return path.replace(/[^/]+/g, encodeURIComponent)
}
