import type { MiddlewareHandler } from 'hono'
import { type Awaitable, isThenable } from '../http/awaitable.ts'
import { type Handler, middlewareStep, type Step } from './chain.ts'
import type { ControllerClass } from './controller.ts'
import type { Exchange } from './exchange.ts'
import { isData, isReply, toResponse } from './reply.ts'
import { type Endpoint, type Verb, verbs } from './route.ts'

/** A controller at its place on a route's way. */
export interface Level {
  file: string
  Controller: ControllerClass
  /** Its segment's name, or the index of the capture that holds it. */
  segment: string | number
}

export type Method = (this: object, exchange: Exchange) => unknown

export function methodOf({ prototype }: ControllerClass, name: string): Method | undefined {
  const method = (prototype as Record<string, unknown>)[name]
  return typeof method === 'function' ? (method as Method) : undefined
}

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
    const enter = methodOf(level.Controller, 'enter')
    if (enter) steps.push(enterStep(level, enter))
  }
  return steps
}

/** A subclass's `use` adds to its base's: it must not drop a guard by accident. */
export function middlewareOf(Controller: ControllerClass | null): MiddlewareHandler[] {
  return Controller?.use
    ? middlewareOf(Object.getPrototypeOf(Controller)).concat(Controller.use)
    : []
}

function enterStep(level: Level, enter: Method): Step {
  const label = `${level.file} enter()`
  const link: Step['link'] = (next) => {
    const proceed = proceedAfter(label, next)
    return (exchange) => {
      const controller = instantiate(level, exchange)
      exchange.controller = controller
      return proceed(enter.call(controller, exchange), exchange)
    }
  }
  return { label, link }
}

/** Acts on a guard's result: an object joins the context, a response ends the request. */
export function proceedAfter(
  label: string,
  next: Handler,
): (result: unknown, exchange: Exchange) => Awaitable<Response> {
  return function proceed(result, exchange): Awaitable<Response> {
    if (result === undefined) return next(exchange)
    if (isThenable(result)) return Promise.resolve(result).then((value) => proceed(value, exchange))
    // A guard that returns `false` means to refuse, so what is not understood must not pass.
    if (typeof result !== 'object') {
      throw new TypeError(`${label} must return an object, a Response or nothing`)
    }
    if (!isData(result) && isReply(result)) return toResponse(result, exchange)
    exchange.context = { ...exchange.context, ...result }
    return next(exchange)
  }
}

function instantiate({ file, Controller, segment }: Level, exchange: Exchange): object {
  const controller = new Controller(exchange.frame(segment))
  // As a field it would be missed on the prototype, and the guard would silently not run.
  if (Object.hasOwn(controller, 'enter')) throw new TypeError(`${file}: enter must be a method`)
  return controller
}

/** The verbs that a route file's class answers. */
export function controllerEndpoints(level: Level, steps: Step[]): Map<Verb, Endpoint> {
  const { file, Controller } = level
  const hasEntered = methodOf(Controller, 'enter')
  const endpoints = new Map<Verb, Endpoint>()
  for (const verb of verbs) {
    const name = verb.toLowerCase()
    const method = methodOf(Controller, name)
    if (!method) continue
    const handler: Handler = (exchange) => {
      const controller = hasEntered ? exchange.controller : instantiate(level, exchange)
      return toResponse(method.call(controller as object, exchange), exchange)
    }
    const rules = Controller.input?.[name]
    endpoints.set(verb, { file, label: `${file} ${name}()`, steps, rules, handler })
  }
  return endpoints
}
