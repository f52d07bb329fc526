import type { AppState, ChainStep, ErrorHandler, Folder, Route } from '../../core/contracts.ts'
import type { ControllerClass, ExceptionHandlerClass } from '../../core/controller.ts'
import type { LazyModule, ManifestNode } from '../../core/manifest-node.ts'
import { createRoute } from '../../core/route.ts'
import { frameOf } from '../../core/scope.ts'
import { decodePath, decodeSegments } from '../../http/path.ts'
import { honoTemplate } from '../../match/hono-template.ts'
import type { Pattern } from '../../match/patterns/parse.ts'
import type { Awaitable } from '../../primitives/awaitable.ts'
import { loadClass } from '../load-class.ts'
import { createLevel, headerStepsOf, type Level, levelEndpoints, levelSteps } from './level.ts'

interface FileWildcard {
  /** The parameter it fills; empty for a bare `__`. */
  name: string
  takesRest: boolean
  /** Its value, decoded, from what all the wildcards took. */
  read(captures: string[]): string
}

/** One folder or file of `routes/`, and what has been loaded of it. */
export class Place implements Folder {
  readonly source: ManifestNode
  readonly parent: Place | undefined
  readonly depth: number
  /** Its own wildcard, if it is one; and all from the root to here. */
  readonly wildcard: FileWildcard | undefined
  readonly wildcards: readonly FileWildcard[]
  /** The `_error` files from here to the root. */
  readonly errorHandlers: readonly ErrorHandler[]
  /** `undefined` until loaded; `null` if no request can end here. */
  route: Route | null | undefined
  #level: Level | undefined
  #headerSteps: readonly ChainStep[] | undefined

  constructor(source: ManifestNode, parent?: Place) {
    const { wildcards = [], errorHandlers = [], depth = -1 } = parent ?? {}
    const { name, error, controller } = source
    this.source = source
    this.parent = parent
    this.depth = depth + 1
    this.wildcard = name.startsWith('__') ? wildcardOf(name, wildcards.length) : undefined
    this.wildcards = this.wildcard ? [...wildcards, this.wildcard] : wildcards
    this.errorHandlers = error ? [errorFileHandler(error), ...errorHandlers] : errorHandlers
    this.route = controller ? undefined : null
  }

  /** The path as a path literal spells it, but empty at the root. */
  get literal(): string {
    return this.parent ? `${this.parent.literal}/${this.source.name}` : ''
  }

  /** The path as a parsed pattern. */
  get segments(): Pattern['segments'] {
    const { parent, wildcard, source } = this
    if (!parent) return []
    if (!wildcard) return [...parent.segments, source.name]
    const { name, takesRest } = wildcard
    const captures = [{ name: name || undefined, group: 0, source: takesRest ? '.+' : '[^/]+' }]
    return [...parent.segments, { takesRest, regex: undefined, captures, template: captures }]
  }

  /** What the named wildcards took. */
  paramsOf(captures: string[]): Record<string, string> {
    const params: Record<string, string> = {}
    for (const { name, read } of this.wildcards) if (name) params[name] = read(captures)
    return params
  }

  /** Loads the controllers from the root down to here. */
  loadLevels(): Promise<Level[]> {
    return Promise.all(this.#withControllers().map((place) => place.#loadLevel()))
  }

  async loadRoute(app: AppState): Promise<Route | null> {
    const levels = await this.loadLevels()
    const endpoints = levelEndpoints(levels.at(-1) as Level, levelSteps(levels))
    if (!endpoints.size) return null
    const template = honoTemplate(this.segments)
    return createRoute(app, { endpoints, template, params: (captures) => this.paramsOf(captures) })
  }

  headerSteps(): Awaitable<readonly ChainStep[]> {
    if (this.#headerSteps) return this.#headerSteps
    const places = this.#withControllers()
    const loaded = (): Level[] => places.flatMap((place) => place.#level ?? [])
    if (loaded().length < places.length) {
      // A file that cannot be loaded fails its own routes. A 404 near it stays a 404.
      const loads = places.map((place) => place.#loadLevel())
      return Promise.allSettled(loads).then(() => headerStepsOf(loaded()))
    }
    this.#headerSteps = headerStepsOf(loaded())
    return this.#headerSteps
  }

  /** The places from the root down to here that have a route file. */
  #withControllers(): Place[] {
    const above = this.parent ? this.parent.#withControllers() : []
    return this.source.controller ? [...above, this] : above
  }

  async #loadLevel(): Promise<Level> {
    const controller = this.source.controller as LazyModule<ControllerClass>
    const segmentOf = this.wildcard?.read ?? (() => this.source.name)
    const Controller = await loadClass(controller)
    this.#level ??= createLevel(
      { file: controller.file, path: this.literal || '/', Controller },
      segmentOf,
    )
    return this.#level
  }
}

function wildcardOf(spelled: string, index: number): FileWildcard {
  const takesRest = spelled.startsWith('__...')
  const decode = takesRest ? decodeSegments : decodePath
  const read = (captures: string[]): string => decode(captures[index] as string)
  return { name: spelled.replace(/^__\.*/, ''), takesRest, read }
}

export function errorFileHandler(file: LazyModule<ExceptionHandlerClass>): ErrorHandler {
  return async (error, exchange) =>
    new (await loadClass(file))(frameOf(exchange)).exec(error, exchange.scope)
}
