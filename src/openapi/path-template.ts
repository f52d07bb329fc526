import type { JsonSchema } from '../core/route-description.ts'
import type { Capture, Pattern, Wildcard } from '../match/patterns/parse.ts'
import { builtInPlaceholders } from '../match/patterns/placeholders.ts'
import { type Site, spellPath } from '../routing/site.ts'
import { claimName } from './names.ts'

interface PathParameter {
  name: string
  /** Its key in the route's `params`, if it has one. */
  key?: string | undefined
  schema: JsonSchema
  takesRest?: boolean
}

/** A path as OpenAPI writes it: `/users/{id}`. The root is the empty string. */
export interface PathTemplate {
  path: string
  /** In the order they stand in the path. */
  parameters: PathParameter[]
}

type Part = string | Pick<Capture, 'name' | 'source'>

export function templateOf(segments: Pattern['segments']): PathTemplate {
  const parameters: PathParameter[] = []
  const taken = new Set(
    segments.flatMap((segment) =>
      typeof segment === 'string' ? [] : segment.captures.flatMap(({ name }) => name ?? []),
    ),
  )
  const used = new Set<string>()
  let unnamed = 0

  const write = (part: Part, owner?: Wildcard): string => {
    if (typeof part === 'string') return encodeURI(part).replace(/[?#]/g, encodeURIComponent)
    const { name: key, source } = part
    // A group's pattern may repeat a name from the folders above it.
    const name = key && !used.has(key) ? key : claimName(key ?? `param${++unnamed}`, taken)
    used.add(name)
    // In a tail such as `{file:path}/v/{id:int}` it is the first capture that spans segments.
    const takesRest = owner?.takesRest && !parameters.some((earlier) => earlier.takesRest)
    parameters.push({ name, key, schema: schemaOf(source, owner?.regex), takesRest })
    return `{${name}}`
  }

  const written = segments.map((segment) => {
    if (typeof segment === 'string') return write(segment)
    return partsOf(segment)
      .map((part) => write(part, segment))
      .join('')
  })
  return { path: written.map((segment) => `/${segment}`).join(''), parameters }
}

function partsOf({ template, regex }: Wildcard): Part[] {
  if (template?.length) return template
  // `(:root)` captures nothing, and loose regex syntax has no parts: the whole is then one value.
  const source = template || !regex ? '.+' : regex.source.replace(/^\^\(\?:|\)\$$/g, '')
  return [{ name: undefined, source }]
}

/** The template with the site's language prefix and trailing slash, where they apply. */
export function onSite(
  template: PathTemplate,
  site: Site | undefined,
  absolute: boolean,
): PathTemplate {
  if (!site) return template
  const { languages = [] } = site.options
  const name = claimName('language', new Set(template.parameters.map(({ name }) => name)))
  const path = site[spellPath](template.path, languages.length ? `{${name}}` : undefined, absolute)
  const language = { name, schema: { type: 'string', enum: [...languages] } }
  const prefix = path.startsWith(`/{${name}}`) ? [language] : []
  return { path, parameters: [...prefix, ...template.parameters] }
}

/** What is left of a path without its parameters' names. OpenAPI allows one path for each shape. */
export function shapeOf(path: string): string {
  return path.replace(/\{[^}]*\}/g, '{}')
}

// `float` is not here: it needs a decimal point, which a client would leave out of the number 1.
const placeholderSchemas: Record<string, JsonSchema> = {
  mixed: { type: 'string' },
  any: { type: 'string' },
  path: { type: 'string' },
  int: { type: 'integer', minimum: 0, maximum: 999_999_999_999_999 },
  number: { type: 'number' },
  uuid: { type: 'string', format: 'uuid' },
}

function schemaOf(source: string, regex: RegExp | undefined): JsonSchema {
  const builtIn = builtInPlaceholders()
  const known = Object.entries(placeholderSchemas).find(
    ([name]) => builtIn.get(name)?.source === source,
  )
  if (known) return known[1]
  // JSON Schema's patterns heed case and are read in Unicode mode. Any other would refuse too much.
  const isPortable = regex?.unicode && !regex.ignoreCase
  return { type: 'string', ...(isPortable && { pattern: `^(?:${source})$` }) }
}
