import type { MiddlewareHandler } from 'hono'
import { isThenable } from '../http/awaitable.ts'
import { type Guard, type Handler, middlewareStep, type Step } from './chain.ts'
import { type ControllerClass, HttpController } from './controller.ts'
import type { Exchange } from './exchange.ts'
import { isData, isReply, toResponse } from './reply.ts'
import { type Endpoint, type Verb, verbs } from './route.ts'
import type { InputRules } from './types.ts'

/** A controller at its place on a route's way. */
export interface Level {
  file: string
  Controller: ControllerClass
  segmentOf(captures: string[]): string
  plain?: boolean | undefined
  /** Known once there has been an instance. A field may be a guard or a handler, or wrap one. */
  hasFields?: boolean
  /** Made once, for all the routes below it. */
  step?: Step
}

export type Method = (this: object, exchange: Exchange) => unknown

type Members = Record<string, Method | undefined>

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
    level.step ??= enterStep(level)
    steps.push(level.step)
  }
  return steps
}

/** A subclass's `use` adds to its base's: it must not drop a guard by accident. */
export function middlewareOf(Controller: ControllerClass | null): MiddlewareHandler[] {
  return Controller?.use
    ? middlewareOf(Object.getPrototypeOf(Controller)).concat(Controller.use)
    : []
}

/** Makes the level's controller, and runs its `enter()` if it has one. */
function enterStep(level: Level): Step {
  const { file, Controller, segmentOf, plain } = level
  const label = `${file} enter()`
  const enter = methodOf(Controller, 'enter')
  let Class = Controller
  const guard: Guard = (exchange) => {
    const controller = new Class(exchange.frame(segmentOf(exchange.captures))) as Members
    exchange.controller = controller
    if (level.hasFields === undefined) {
      level.hasFields = Reflect.ownKeys(controller).length > 0
      if (plain && !level.hasFields && addsOnlyHandlers(Controller)) Class = PlainController
    }
    const own = level.hasFields ? controller.enter : enter
    return own && admit(own.call(controller, exchange), exchange, label)
  }
  return { label: enter && label, guard }
}

/** Acts on a guard's result: an object joins the context, a response ends the request. */
export function admit(result: unknown, exchange: Exchange, label: string): ReturnType<Guard> {
  if (result === undefined) return undefined
  if (isThenable(result))
    return Promise.resolve(result).then((value) => admit(value, exchange, label))
  // A guard that returns `false` means to refuse, so what is not understood must not pass.
  if (typeof result !== 'object')
    throw new TypeError(`${label} must return an object, a Response or nothing`)
  if (!isData(result) && isReply(result)) return toResponse(result, exchange)
  exchange.context = merged(exchange.context, result)
  return undefined
}

// Each class gives its instances a shape of their own, and engines are slow where hundreds meet.
class PlainController extends HttpController {}

function addsOnlyHandlers({ prototype }: ControllerClass): boolean {
  const handlers: unknown[] = ['constructor', 'enter', ...verbs.map((verb) => verb.toLowerCase())]
  return (
    Object.getPrototypeOf(prototype) === HttpController.prototype &&
    Reflect.ownKeys(prototype).every((name) => handlers.includes(name))
  )
}

// Faster than spreading both, above all on Bun.
function merged(above: object, own: object | null): object {
  const context: Record<string, unknown> = {}
  for (const key in above) context[key] = above[key as never]
  for (const key in own) context[key] = own[key as never]
  return context
}

/** A method's rules, which a subclass keeps unless it gives that method others. */
export function inputOf(
  Controller: ControllerClass | null,
  method: string,
): InputRules | undefined {
  return (
    Controller?.input &&
    (Controller.input[method] ?? inputOf(Object.getPrototypeOf(Controller), method))
  )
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
    const handler: Handler = (exchange) => {
      const controller = exchange.controller as Members
      const own = (level.hasFields && controller[name]) || method
      return toResponse(own.call(controller, exchange), exchange)
    }
    endpoints.set(verb, {
      file,
      label: `${file} ${name}()`,
      steps,
      rules: inputOf(Controller, name),
      handler,
    })
  }
  return endpoints
}
