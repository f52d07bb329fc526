// A route file's `static guards` cover its path and all below, also where a group further up declares the route.
import type { AppState, ChainStep, Exchange, StateKey } from '../../core/contracts.ts'
import type { ControllerClass } from '../../core/controller.ts'
import { guardsOf } from '../../core/controller-class.ts'
import { checkStep, withNeeds } from '../../core/guards/steps.ts'
import { controllerMistakes } from '../../core/mistakes/controller.ts'
import { refuseMistakes } from '../../core/mistakes/refuse.ts'
import { frameOf } from '../../core/scope.ts'
import { guardStep } from '../../core/steps.ts'
import { findNamed } from '../../match/matcher.ts'
import type { Pattern } from '../../match/patterns/parse.ts'
import type { TableNode } from '../../match/table.ts'
import { type Level, levelSteps } from '../files/level.ts'
import type { Place } from '../files/place.ts'
import { fileTable } from '../files/table.ts'
import type { Group } from './group.ts'

type Node = TableNode<Place>

/** The groups' own tree has only the files above a group, so each app gets a whole one here. */
const trees = /* @__PURE__ */ new WeakMap<AppState, Node>()

/**
 * The route files between a group's prefix and the end of a pattern. A name follows the file of that
 * name, and a parameter follows the wildcard files. Given a request's `path`, a parameter also follows
 * the file that its value names; without one, these are the files that every request passes.
 */
export function filesOnTheWay(
  pattern: Pattern,
  group: Group,
  app: AppState,
  path?: string,
): Place[] {
  const sent = path?.split('/').slice(1 + group.depth)
  const below = (node: Node, at: number): Place[] => {
    if (at >= (sent?.length ?? pattern.required)) return []
    node.expand?.()
    const segment = pattern.segments[at]
    const name = typeof segment === 'string' ? encodeURIComponent(segment) : sent?.[at]
    const named = name && node.named && findNamed(node.named, name)
    const wildcards = typeof segment === 'string' ? [] : (node.wildcards ?? [])
    return [...(named ? [named] : []), ...wildcards].flatMap((child) => [
      ...(child.value.source.controller ? [child.value] : []),
      ...below(child, at + 1),
    ])
  }
  const start = nodeOf(group.place, app)
  return start ? below(start, 0) : []
}

/** Whether the files on a pattern's way depend on the request. */
export function passesFilesByValue({ segments }: Pattern, group: Group, app: AppState): boolean {
  let node = nodeOf(group.place, app)
  for (const segment of segments) {
    node?.expand?.()
    if (typeof segment !== 'string') return !!(node?.named || node?.wildcards)
    node = node?.named && findNamed(node.named, encodeURIComponent(segment))
  }
  return false
}

function nodeOf({ parent, source }: Place, app: AppState): Node | undefined {
  if (!parent) {
    if (!trees.has(app)) trees.set(app, fileTable(app.routes.root))
    return trees.get(app)
  }
  const above = nodeOf(parent, app)
  above?.expand?.()
  return (
    above?.named?.get(source.name) ??
    above?.wildcards?.find(({ value }) => value.source.name === source.name)
  )
}

/** The guards of these files. Their middleware and `enter()` run only for a guard that is `at` them or below. */
export async function fileGuardSteps(places: Place[], above: Level[]): Promise<ChainStep[]> {
  const files = await Promise.all(
    places.map(async (place) => {
      const level = (await place.loadLevels()).at(-1) as Level
      return { place, level, guards: guardsOf(level.Controller, level.file) }
    }),
  )
  const awaited = files.flatMap(({ guards }) => guards.flatMap(withNeeds)).map(({ at }) => `${at}/`)
  const entered = [...above]
  return files.flatMap(({ place, level, guards }) => {
    if (!awaited.some((at) => at.startsWith(`${place.literal}/`)))
      return [
        mistakesStep(level),
        ...seeingValuesOf(
          place,
          guards.map((guard) => checkStep(guard)),
        ),
      ]
    const done = levelSteps(entered).length
    entered.push(level)
    return seeingValuesOf(place, levelSteps(entered).slice(done))
  })
}

/** Makes a file's controller once, to find guards that it has put where none is read. */
function mistakesStep({ Controller, file, step }: Level): ChainStep {
  let isChecked = false
  const run = (exchange: Exchange): void => {
    if (!isChecked) refuseMistakes(controllerMistakes(sampleOf(Controller, exchange), file, []))
    isChecked = true
  }
  return guardStep(file, run, { label: undefined, makes: step.makes })
}

function sampleOf(Controller: ControllerClass, exchange: Exchange): object {
  try {
    return new Controller(frameOf(exchange))
  } catch {
    // Its fields may need the context of its own routes. Its static members can still be checked.
    return Object.create(Controller.prototype)
  }
}

const routeValues: StateKey<{ captures: string[]; params: Record<string, string> }> = Symbol()

/** Shows steps the parameters as their file names them, in place of the route's. */
function seeingValuesOf(place: Place, steps: ChainStep[]): ChainStep[] {
  if (!steps.length || !place.wildcards.length) return steps
  const { segments } = place
  const show = (exchange: Exchange): void => {
    const { lookup, scope } = exchange
    exchange.set(routeValues, { captures: lookup.captures, params: scope.params })
    const sent = lookup.path.split('/').slice(1)
    lookup.captures = segments.flatMap((segment, at) =>
      typeof segment === 'string'
        ? []
        : sent.slice(at, segment.takesRest ? undefined : at + 1).join('/'),
    )
    scope.params = place.paramsOf(lookup.captures)
  }
  const restore = (exchange: Exchange): void => {
    const { captures = [], params = {} } = exchange.get(routeValues) ?? {}
    exchange.lookup.captures = captures
    exchange.scope.params = params
  }
  const unlisted = { label: undefined }
  return [guardStep('params', show, unlisted), ...steps, guardStep('params', restore, unlisted)]
}
