import type { MiddlewareHandler } from 'hono'
import type { ChainStep, Endpoint } from '../../core/contracts.ts'
import type { ControllerClass } from '../../core/controller.ts'
import { inputOf, type Method, methodOf, middlewareOf } from '../../core/controller-class.ts'
import { middlewareStep, ownStepOf } from '../../core/middleware.ts'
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

/** `segmentOf` gives the part of the path that the file matched, from what the wildcards took. */
export function createLevel(
  file: string,
  Controller: ControllerClass,
  segmentOf: (captures: string[]) => string,
): Level {
  const name = `${file} enter()`
  const step = guardStep(
    name,
    (exchange) => {
      const controller = new Controller(frameOf(exchange, segmentOf(exchange.lookup.captures)))
      exchange.controller = controller
      // It is read from the instance, since it may be a field.
      return (controller as Members).enter?.(exchange.scope)
    },
    { label: methodOf(Controller, 'enter') && name },
  )
  return { file, Controller, step }
}

/** Each level's middleware and then its `enter()`, from the root down. */
export function levelSteps(levels: Level[]): ChainStep[] {
  const steps: ChainStep[] = []
  // Levels that share an abstract controller share its middleware, which must still run once.
  const used = new Set<MiddlewareHandler>()
  for (const { file, Controller, step } of levels) {
    for (const middleware of middlewareOf(Controller)) {
      if (!used.has(middleware)) steps.push(middlewareStep(middleware, file))
      used.add(middleware)
    }
    steps.push(step)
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
  // Rules under a misspelt name would guard nothing.
  const stray = Object.keys(Controller.input ?? {}).find((name) => !methodOf(Controller, name))
  if (stray) throw new TypeError(`${file}: input.${stray} names no method`)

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
