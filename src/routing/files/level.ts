import type { MiddlewareHandler } from 'hono'
import type { ChainStep, Endpoint, Exchange } from '../../core/contracts.ts'
import type { ControllerClass } from '../../core/controller.ts'
import {
  guardsOf,
  inputMistakes,
  inputOf,
  type Method,
  methodOf,
  middlewareOf,
  strayInputMistakes,
} from '../../core/controller-class.ts'
import { checkStep } from '../../core/guards/steps.ts'
import { middlewareStep, ownStepOf } from '../../core/middleware.ts'
import { controllerMistakes } from '../../core/mistakes/controller.ts'
import { refuseMistakes } from '../../core/mistakes/refuse.ts'
import { frameOf } from '../../core/scope.ts'
import { guardStep } from '../../core/steps.ts'
import { type Verb, verbs } from '../../core/verbs.ts'

/** A route file's controller at its place in the tree. Every route at and below that place shares it. */
export interface Level {
  file: string
  Controller: ControllerClass
  /** Makes the controller, and runs its `enter()` if it has one. */
  step: ChainStep
}

type Members = Record<string, Method | undefined>

const hooks = ['enter']

/** `segmentOf` gives the part of the path that the file matched, from what the wildcards took. */
export function createLevel(
  { file, path, Controller }: { file: string; path: string; Controller: ControllerClass },
  segmentOf: (captures: string[]) => string,
): Level {
  const name = `${file} enter()`
  let isChecked = false
  const run = (exchange: Exchange): unknown => {
    const controller = new Controller(frameOf(exchange, segmentOf(exchange.lookup.captures)))
    if (!isChecked) refuseMistakes(controllerMistakes(controller, file, hooks))
    isChecked = true
    exchange.controller = controller
    // It is read from the instance, since it may be a field.
    return (controller as Members).enter?.(exchange.scope)
  }
  const label = methodOf(Controller, 'enter') && name
  const step = guardStep(name, run, { label, enters: path, makes: [{ Controller, file, hooks }] })
  return { file, Controller, step }
}

/** Each level's middleware, its guards and then its `enter()`, from the root down. */
export function levelSteps(levels: Level[]): ChainStep[] {
  const steps: ChainStep[] = []
  // Levels that share an abstract controller share its middleware, which must still run once.
  const used = new Set<MiddlewareHandler>()
  for (const { file, Controller, step } of levels) {
    for (const middleware of middlewareOf(Controller)) {
      if (!used.has(middleware)) steps.push(middlewareStep(middleware, file))
      used.add(middleware)
    }
    steps.push(...guardsOf(Controller, file).map((guard) => checkStep(guard)), step)
  }
  return steps
}

/** The middleware of these levels that covers every answer below them. */
export function headerStepsOf(levels: Level[]): ChainStep[] {
  const listed = levels.flatMap(({ file, Controller }) =>
    middlewareOf(Controller).map((middleware) => ({ file, middleware })),
  )
  return listed
    .filter(({ middleware }) => ownStepOf(middleware)?.covers === 'everything')
    .filter((each, index, all) => all.findIndex((a) => a.middleware === each.middleware) === index)
    .map(({ middleware, file }) => middlewareStep(middleware, file))
}

/** The verbs that a route file's class answers. `steps` must end with the level's own. */
export function levelEndpoints(
  { file, Controller }: Level,
  steps: ChainStep[],
): Map<Verb, Endpoint> {
  const names = verbs.map((verb) => verb.toLowerCase())
  refuseMistakes([
    ...strayInputMistakes(Controller, file),
    ...helperRuleMistakes(Controller, file, names),
    ...names.flatMap((name) => inputMistakes(Controller, name, file)),
  ])

  const endpoints = new Map<Verb, Endpoint>()
  for (const verb of verbs) {
    const name = verb.toLowerCase()
    if (!methodOf(Controller, name)) continue
    const handler: Endpoint['handler'] = ({ controller, scope }) =>
      ((controller as Members)[name] as Method).call(controller as object, scope)
    endpoints.set(verb, { file, name, steps, rules: inputOf(Controller, name), handler })
  }
  return endpoints
}

/** A route file's other methods answer no request, so their middleware and guards would never run. */
function helperRuleMistakes(
  Controller: ControllerClass,
  file: string,
  handlers: string[],
): string[] {
  if (!Object.hasOwn(Controller, 'input')) return []
  return Object.entries(Controller.input ?? {})
    .filter(([name]) => methodOf(Controller, name) && !handlers.includes(name))
    .filter(([, rules]) => rules?.use?.length || rules?.guards?.length)
    .map(
      ([name]) =>
        `${file}: input.${name} guards a method that no request calls. Put its rules under a verb, such as get.`,
    )
}
