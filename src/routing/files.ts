import type { AppState } from '../app/app-state.ts'
import type { ControllerClass, ExceptionHandlerClass } from '../app/controller.ts'
import { controllerEndpoints, levelSteps } from '../app/controller-steps.ts'
import type { Exchange } from '../app/exchange.ts'
import { type Capture, Level } from '../app/level.ts'
import type { ErrorHandler } from '../app/recover.ts'
import { createRoute, type Finder, findAgain, type Route } from '../app/route.ts'
import { decodePath, decodeSegments } from '../http/path.ts'
import { type LazyModule, loadClass, type ManifestNode } from './manifest.ts'
import { match } from './matcher.ts'
import { TableNode } from './table.ts'

interface FileWildcard extends Capture {
  /** The parameter it fills; empty for a bare `__`. */
  name: string
}

/** A node of the file table: one folder or file of `routes/`, and what has been loaded of it. */
export interface Place {
  source: ManifestNode
  parent: Place | undefined
  /** The wildcards from the root to here. */
  wildcards: FileWildcard[]
  /** The `_error` files from here to the root. */
  errorHandlers: ErrorHandler[]
  /** Its controller, once loaded. Every route below shares it. */
  level?: Level
  /** `undefined` until loaded; `null` if no request can end here. */
  route: Route | null | undefined
}

export function fileTable(source: ManifestNode, above?: TableNode<Place>): TableNode<Place> {
  const { name, controller, error, children } = source
  const parent = above?.value
  const takesRest = name.startsWith('__...')
  let { wildcards = [], errorHandlers = [] } = parent ?? {}
  if (isWildcard(source)) {
    const decode = takesRest ? decodeSegments : decodePath
    wildcards = [
      ...wildcards,
      { name: name.replace(/^__\.*/, ''), index: wildcards.length, decode },
    ]
  }
  if (error) errorHandlers = [errorFileHandler(error), ...errorHandlers]
  const place = { source, parent, wildcards, errorHandlers, route: controller ? undefined : null }
  const node = new TableNode<Place>(above ? `${above.pattern}/${name}` : '', place)
  node.takesRest = takesRest
  node.expand = () => {
    node.expand = undefined
    for (const child of children ?? []) {
      if (isWildcard(child)) node.addWildcard(fileTable(child, node))
      else node.addNamed(child.name, fileTable(child, node))
    }
  }
  return node
}

export function errorFileHandler(file: LazyModule<ExceptionHandlerClass>): ErrorHandler {
  return async (error, exchange) =>
    new (await loadClass(file))(exchange.frame()).exec(error, exchange)
}

/** Finds file routes, loading the controllers on a route's way when it is first asked for. */
export function fileFinder(root: TableNode<Place>, app: AppState): Finder {
  const find: Finder = (exchange) => {
    const { path } = exchange
    exchange.errorHandlers = root.value.errorHandlers
    // Bad percent-encoding is a 400 wherever it stands, also past the point where a match fails.
    if (!exchange.hasPlainPath) decodePath(path)
    const place = match(root, exchange, visit)?.value
    if (!place) return undefined
    exchange.errorHandlers = place.errorHandlers
    // Each request waits on its own load: on Workers, another request's promise may never resume.
    return (
      place.route ??
      loadRoute(place, app).then((route) => {
        place.route ??= route
        // A file with no handlers only guards what is below it, so the search starts over.
        return findAgain(find, exchange, path)
      })
    )
  }
  return find
}

function visit({ value }: TableNode<Place>, isEnd: boolean, exchange: Exchange): boolean {
  // A miss is answered by the deepest error file that the path got to.
  if (value.errorHandlers.length > exchange.errorHandlers.length) {
    exchange.errorHandlers = value.errorHandlers
  }
  return isEnd && value.route !== null
}

/** Loads the controllers from the root down to a place. */
export async function loadLevels(place: Place): Promise<Level[]> {
  const levels: Promise<Level>[] = []
  for (let at: Place | undefined = place; at; at = at.parent) {
    if (at.source.controller) levels.unshift(loadLevel(at, at.source.controller))
  }
  return Promise.all(levels)
}

async function loadLevel(place: Place, controller: LazyModule<ControllerClass>): Promise<Level> {
  const { source, wildcards } = place
  const segment = (isWildcard(source) && wildcards.at(-1)) || source.name
  place.level ??= new Level(controller.file, await loadClass(controller), segment, source.plain)
  return place.level
}

export async function loadRoute(place: Place, app: AppState): Promise<Route | null> {
  const levels = await loadLevels(place)
  const endpoints = controllerEndpoints(levels.at(-1) as Level, levelSteps(levels))
  if (!endpoints.size) return null
  return createRoute(app, endpoints, (captures) => namedCaptures(place, captures))
}

export function namedCaptures({ wildcards }: Place, captures: string[]): Record<string, string> {
  const params: Record<string, string> = {}
  for (const { name, index, decode } of wildcards) {
    if (name) params[name] = decode(captures[index] as string)
  }
  return params
}

function isWildcard({ name }: ManifestNode): boolean {
  return name.startsWith('__')
}
