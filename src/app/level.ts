import { admit } from './admit.ts'
import type { Guard, Handler } from './chain.ts'
import { type ControllerClass, HttpController } from './controller.ts'
import { type Method, methodOf } from './controller-class.ts'
import type { Exchange } from './exchange.ts'
import { toResponse } from './reply.ts'
import { verbs } from './route.ts'

/** Which of a request's captures a wildcard took, and how to read it. */
export interface Capture {
  index: number
  decode(encoded: string): string
}

type Members = Record<string, Method | undefined>

// Each class gives its instances a shape of their own, and engines are slow where hundreds meet.
const PlainController = HttpController as unknown as ControllerClass

/**
 * A route file's controller at its place in the tree. It is a step of every route at and below
 * that place: one that makes the controller, and runs its `enter()` if it has one.
 */
export class Level {
  readonly file: string
  readonly Controller: ControllerClass
  readonly label: string | undefined
  readonly #enter: Method | undefined
  readonly #segment: string | Capture
  /** Whether its methods can run on a bare `HttpController`, provided that it has no fields. */
  readonly #isPlain: boolean
  /** Known once there has been an instance. A field may be a guard or a handler, or wrap one. */
  #hasFields: boolean | undefined

  /** `plain` is the build's word that the class uses `this` only for what every controller has. */
  constructor(file: string, Controller: ControllerClass, segment: string | Capture, plain = false) {
    this.file = file
    this.Controller = Controller
    this.#enter = methodOf(Controller, 'enter')
    this.label = this.#enter && `${file} enter()`
    this.#segment = segment
    this.#isPlain = plain && addsOnlyHandlers(Controller)
  }

  guard(exchange: Exchange): ReturnType<Guard> {
    const frame = exchange.frame(segmentOf(this.#segment, exchange))
    const isBare = this.#isPlain && this.#hasFields === false
    const controller = (isBare ? new PlainController(frame) : new this.Controller(frame)) as Members
    exchange.controller = controller
    this.#hasFields ??= Reflect.ownKeys(controller).length > 0
    const enter = this.#hasFields ? controller.enter : this.#enter
    if (!enter) return undefined
    return admit(enter.call(controller, exchange), exchange, this.label ?? `${this.file} enter()`)
  }

  /** The handler that calls a method on the controller that this level has made. */
  handlerOf(name: string, method: Method): Handler {
    return (exchange) => {
      const controller = exchange.controller as Members
      const own = (this.#hasFields && controller[name]) || method
      return toResponse(own.call(controller, exchange), exchange)
    }
  }
}

function segmentOf(segment: string | Capture, { captures, hasPlainPath }: Exchange): string {
  if (typeof segment === 'string') return segment
  const taken = captures[segment.index] as string
  return hasPlainPath ? taken : segment.decode(taken)
}

function addsOnlyHandlers({ prototype }: ControllerClass): boolean {
  const handlers: unknown[] = ['constructor', 'enter', ...verbs.map((verb) => verb.toLowerCase())]
  return (
    Object.getPrototypeOf(prototype) === HttpController.prototype &&
    Reflect.ownKeys(prototype).every((name) => handlers.includes(name))
  )
}
