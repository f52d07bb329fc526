// The server's pattern parser is several times the client's whole budget of bytes. Writing a path
// needs far less of it: where each capture stands, its name, and whether it is optional or spans.

export interface PathValues {
  params?: Record<string, unknown>
  args?: readonly unknown[]
}

/**
 * In order: an escaped sign; `/__name` and `/:name`; `{name:type}`; a group, with one level of
 * groups inside it; and regular-expression syntax that is part of no capture.
 */
const pieces =
  /\\([^a-z\d])|\/(?:__(?:\.{3})?([^/]*)|:([a-z_]\w*)(?:\.{3})?\??)|\{\$?([a-z_]\w*)(?:\{[^{}]*\}|[^{}])*\}|\((?!\?[:!=])(?:\?<(\w+)>)?(?:\\.|\([^()]*\)|[^\\()])*\)|([\\*+?|[({])/gi

const isRoot = /^\(:\??(root|base)\)/
const isOptional = /^(\(|\{\$?\w+):?\?(?!<)|\?$|:optional[)}]/
const spans = /\.{3}|:\??(any|path)[)}]|(^|[^\\])\.[*+]/

/** Fills in a route file's path or a declared route's pattern. No value can leave its place in the path. */
export function fillPath(path: string, { params = {}, args = [] }: PathValues): string {
  const refuse = (reason: string): never => {
    throw new TypeError(`Cannot write ${path}: ${reason}`)
  }
  // Without one, the path would run on from the base's host name.
  if (path[0] !== '/') refuse('it must start with a slash')
  let next = 0
  const filled = path
    .replace(pieces, (piece, escaped, file, colon, brace, group, loose) => {
      if (escaped) return encodeURIComponent(escaped)
      if (loose) refuse('put its expression in one group')
      if (isRoot.test(piece)) return ''
      const name = file || colon || brace || group
      const slash = piece[0] === '/' ? '/' : ''
      const value = name ? (Object.hasOwn(params, name) ? params[name] : undefined) : args[next++]
      if (value === undefined || value === null) {
        return isOptional.test(piece) ? slash : refuse(`${name || `args[${next - 1}]`} is missing`)
      }
      const segments = spans.test(piece) ? `${value}`.split('/') : [`${value}`]
      // `fetch` resolves these before it sends a URL, however they are encoded.
      if (segments.some((segment) => /^\.{0,2}$/.test(segment))) {
        refuse(`"${value}" has an empty or dot segment`)
      }
      return slash + segments.map(encodeURIComponent).join('/')
    })
    .replace(/\/+$/, '')
  if (filled.includes('//')) refuse('a value follows one that is left out')
  return filled || '/'
}
