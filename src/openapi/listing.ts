import type { AppState, ChainStep, Endpoint } from '../core/contracts.ts'
import type { InputRules } from '../core/input-types.ts'
import { type Verb, verbs } from '../core/verbs.ts'
import type { Pattern } from '../match/patterns/parse.ts'
import { accessSteps } from '../routing/access.ts'
import { type CatalogueEntry, catalogue } from '../routing/catalogue.ts'
import type { Site } from '../routing/site.ts'
import { onSite, type PathTemplate, shapeOf, templateOf } from './path-template.ts'
import type { OpenApiOptions, Warn } from './types.ts'

/** One method on one path of the document. */
export interface Listed extends PathTemplate {
  verb: Verb
  endpoint: Endpoint
  /** The route's own rules, over what it has from `under`. */
  rules: InputRules
  /** What every request meets before the handler, the app's own middleware included. */
  steps: ChainStep[]
  /** What messages call it. */
  label: string
}

/** A route with a fixed number of segments: OpenAPI has no optional ones. */
interface Form {
  entry: CatalogueEntry
  segments: Pattern['segments']
  isShortened: boolean
}

type Under = NonNullable<OpenApiOptions['under']>

/** Decides which operations the document has. Where several want one place, the first to be tried gets it. */
export async function listOperations(app: AppState, under: Under, warn: Warn): Promise<Listed[]> {
  const entries = await catalogue(app)
  const files = entries.filter(({ isFile }) => isFile)
  const defaults = new Defaults(under)
  const spellings = new Map<string, PathTemplate>()
  const places = new Map<string, Listed>()

  for (const { entry, segments, isShortened } of formsOf(entries)) {
    const own = templateOf(segments)
    const template = onSite(own, app.site as Site | undefined, entry.absolute)
    const shape = shapeOf(template.path)
    const file = entry.isFile ? undefined : files.find((each) => covers(each.segments, segments))
    for (const [verb, endpoint] of documented(entry.endpoints)) {
      const rules = defaults.apply(own.path, endpoint.rules)
      if (rules.hidden) continue
      const label = `${verb} ${entry.pattern} (${endpoint.file})`
      const holder = places.get(`${verb} ${shape}`)
      if (!file && !holder) {
        const spelling = spellings.get(shape) ?? template
        spellings.set(shape, spelling)
        places.set(`${verb} ${shape}`, {
          ...respell(template, spelling),
          verb,
          endpoint,
          rules,
          steps: accessSteps(
            app,
            { route: entry.route, segments, required: segments.length },
            verb,
          ),
          label,
        })
      } else if (!isShortened && holder?.endpoint !== endpoint) {
        const reason = file
          ? `the route file of ${file.pattern} takes its requests`
          : `to OpenAPI it is the same as ${holder?.label}`
        warn(`${label} is left out: ${reason}. Change its path, or mark it hidden.`)
      }
    }
  }
  for (const path of defaults.unused) warn(`under has ${path}, and no route is at or below it.`)
  return [...places.values()]
}

/** Whole forms come first, as the matcher prefers them to those with optional segments left out. */
function formsOf(entries: CatalogueEntry[]): Form[] {
  const forms = entries.flatMap((entry) =>
    Array.from({ length: entry.segments.length - entry.required + 1 }, (_, optional) => {
      const segments = entry.segments.slice(0, entry.required + optional)
      return { entry, segments, isShortened: segments.length < entry.segments.length }
    }),
  )
  return forms.sort((a, b) => Number(a.isShortened) - Number(b.isShortened))
}

/** HEAD and OPTIONS are listed only where they were asked for by themselves. */
function documented(endpoints: Map<Verb, Endpoint>): [Verb, Endpoint][] {
  const isAny = endpoints.size === verbs.length && new Set(endpoints.values()).size === 1
  return [...endpoints].filter(([verb, endpoint]) =>
    verb === 'HEAD' ? endpoint !== endpoints.get('GET') : verb !== 'OPTIONS' || !isAny,
  )
}

/** Whether a route file takes every path that `segments` could. */
function covers(file: Pattern['segments'], segments: Pattern['segments']): boolean {
  for (const [index, own] of file.entries()) {
    const other = segments[index]
    if (other === undefined) return false
    if (typeof own !== 'string' && own.takesRest) return true
    const isTaken =
      typeof own === 'string' ? own === other : typeof other === 'string' || !other.takesRest
    if (!isTaken) return false
  }
  return file.length === segments.length
}

/** Gives a template the path and the parameters' names of another of its shape. */
function respell({ parameters }: PathTemplate, model: PathTemplate): PathTemplate {
  return {
    path: model.path || '/',
    parameters: parameters.map((parameter, index) => ({
      ...parameter,
      name: model.parameters[index]?.name ?? parameter.name,
    })),
  }
}

/** The `under` option, which keeps track of the paths that no route has matched. */
class Defaults {
  readonly unused: Set<string>
  readonly #outermostFirst: { path: string; prefix: string; description: Under[string] }[]

  constructor(under: Under) {
    this.unused = new Set(Object.keys(under))
    this.#outermostFirst = Object.entries(under)
      .map(([path, description]) => ({
        path,
        prefix: shapeOf(path).replace(/\/?$/, '/'),
        description,
      }))
      .sort((a, b) => a.prefix.length - b.prefix.length)
  }

  apply(path: string, own: InputRules = {}): InputRules {
    const shape = `${decodeURI(shapeOf(path))}/`
    const above = this.#outermostFirst.filter(({ prefix }) => shape.startsWith(prefix))
    for (const each of above) this.unused.delete(each.path)
    const layers = [...above.map(({ description }) => description), own]
    const responses = Object.assign({}, ...layers.map((layer) => layer.responses))
    return Object.assign({}, ...layers, { responses })
  }
}
