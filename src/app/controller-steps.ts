import type { MiddlewareHandler } from 'hono'
import { middlewareStep, type Step } from './chain.ts'
import { inputOf, methodOf, middlewareOf } from './controller-class.ts'
import type { Level } from './level.ts'
import { type Endpoint, type Verb, verbs } from './route.ts'

/** Each level's middleware and then its `enter()`, from the root down. */
export function levelSteps(levels: Level[]): Step[] {
  const steps: Step[] = []
  // Levels that share an abstract controller share its middleware, which must still run once.
  const used = new Set<MiddlewareHandler>()
  for (const level of levels) {
    for (const middleware of middlewareOf(level.Controller)) {
      if (!used.has(middleware)) steps.push(middlewareStep(middleware, level.file))
      used.add(middleware)
    }
    steps.push(level)
  }
  return steps
}

/** The verbs that a route file's class answers. */
export function controllerEndpoints(level: Level, steps: Step[]): Map<Verb, Endpoint> {
  const { file, Controller } = level
  // Rules under a misspelt name would guard nothing.
  const stray = Object.keys(Controller.input ?? {}).find((name) => !methodOf(Controller, name))
  if (stray) throw new TypeError(`${file}: input.${stray} names no method`)

  const endpoints = new Map<Verb, Endpoint>()
  for (const verb of verbs) {
    const name = verb.toLowerCase()
    const method = methodOf(Controller, name)
    if (!method) continue
    endpoints.set(verb, {
      file,
      label: `${file} ${name}()`,
      steps,
      rules: inputOf(Controller, name),
      handler: level.handlerOf(name, method),
    })
  }
  return endpoints
}
