import type { Pattern } from './patterns/parse.ts'

/**
 * A pattern in Hono's spelling, such as `/companies/:slug/files/:path{.+}`, to name a route in
 * traces. Unnamed captures are numbered, and the segments past `required` are optional.
 */
export function honoTemplate(segments: Pattern['segments'], required = segments.length): string {
  let unnamed = 0
  const parameter = (name?: string): string => `:${name ?? `param${++unnamed}`}`
  const spelled = segments.map((segment, index) => {
    if (typeof segment === 'string') return segment
    const pieces = segment.template?.map((piece) =>
      typeof piece === 'string' ? piece : parameter(piece.name),
    )
    if (pieces?.length === 0) return '*'
    const text = pieces?.join('') ?? parameter(segment.captures[0]?.name)
    return `${text}${segment.takesRest ? '{.+}' : ''}${index < required ? '' : '?'}`
  })
  return `/${spelled.join('/')}`
}
