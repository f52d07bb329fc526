import type { ControllerUse, Exchange } from '../../core/contracts.ts'
import type { ControllerClass } from '../../core/controller.ts'
import { methodOf } from '../../core/controller-class.ts'
import { isGuard } from '../../core/guards/definition.ts'
import type { LazyModule } from '../../core/manifest-node.ts'
import { controllerMistakes } from '../../core/mistakes/controller.ts'
import { refuseMistakes } from '../../core/mistakes/refuse.ts'
import { isData, isReply } from '../../core/reply.ts'
import { frameOf } from '../../core/scope.ts'
import { ForbiddenError } from '../../http/errors.ts'
import { type Awaitable, andThen, isThenable } from '../../primitives/awaitable.ts'
import { ownValue } from '../../primitives/own-value.ts'
import { loadClass } from '../load-class.ts'
import type { AnyTarget, Group, Registry } from './group.ts'

/** A function or a controller's method, loaded and ready to call. */
export interface Callable {
  /** What traces call it. */
  label: string
  file: string
  /** The name of the method or function. */
  name: string
  /** For a method: its class, its name, and the class's module and name in references. */
  owner?: {
    Controller: ControllerClass
    method: string
    module: string | undefined
    key: string | undefined
  }
  call(exchange: Exchange, ...args: unknown[]): unknown
}

/** Where a target was declared: in a group of routes, or among the commands. */
type Declarer = Pick<Group, 'file' | 'registry'>

/** Refuses what cannot be a target as soon as it is declared, without loading anything. */
export function checkTarget(target: unknown, { registry }: Declarer): AnyTarget {
  if (typeof target === 'string') findReference(target, registry)
  else if (Array.isArray(target)) methodCallable(target[0], target[1], '')
  else if (isGuard(target))
    throw new TypeError(`List the guard ${target.name} in a route's guards: { guards: [...] }`)
  else if (typeof target !== 'function') {
    throw new TypeError(`A handler is a function or 'Controller::method', not ${target}`)
  }
  return target as AnyTarget
}

export async function loadTarget(
  target: AnyTarget,
  { file, registry }: Declarer,
): Promise<Callable> {
  if (typeof target === 'function') {
    const run = target as (...args: unknown[]) => unknown
    const name = target.name || 'function'
    return { label: `${file} ${name}()`, file, name, call: (_, ...args) => run(...args) }
  }
  if (typeof target !== 'string') return methodCallable(...target, file)
  const { source, method, key } = findReference(target, registry)
  return methodCallable(await loadController(source), method, source.file, key)
}

export function loadController(source: LazyModule<unknown>): Promise<ControllerClass> {
  return loadClass(source as LazyModule<ControllerClass>)
}

export function findController(
  name: string,
  { controllers }: Registry,
): LazyModule<unknown> | undefined {
  return ownValue(controllers, name)
}

function findReference(
  reference: string,
  registry: Registry,
): { source: LazyModule<unknown>; method: string; key: string } {
  const [, name = '', method = ''] = /^(.+?)(?:::|@)([^:@]+)$/.exec(reference) ?? []
  const source = findController(name, registry)
  if (!source)
    throw new TypeError(`'${reference}' does not name a class in app/controllers/ and its method`)
  return { source, method, key: name }
}

function methodCallable(
  Controller: ControllerClass,
  name: string,
  file: string,
  key?: string,
): Callable {
  if (!methodOf(Controller, name))
    throw new TypeError(`${file || 'The class'} has no method ${name}`)
  if (file) files.set(Controller, file)
  return {
    label: `${file} ${name}()`,
    file,
    name,
    owner: { Controller, method: name, module: /^([^:]+):/.exec(key ?? '')?.[1], key },
    call: (exchange, ...args) => callMethod(Controller, name, exchange, args),
  }
}

const hooks = ['enter', 'onCreate', 'before']
const checked = /* @__PURE__ */ new WeakSet<ControllerClass>()
/** Where each class was found, for the messages about its mistakes. */
const files = /* @__PURE__ */ new WeakMap<ControllerClass, string>()

export function controllersOf({ owner, file }: Callable): ControllerUse[] {
  return owner ? [{ Controller: owner.Controller, file, hooks }] : []
}

interface Instance {
  controller: Record<string, ((...args: unknown[]) => unknown) | undefined>
  /** What its `onCreate()` answered the request with. */
  answer: unknown
}

/** A controller is made once a request, so that its guards and its handler share its fields. */
function instanceOf(Controller: ControllerClass, exchange: Exchange): Awaitable<Instance> {
  return exchange.once(Controller, () => {
    const controller = new Controller(frameOf(exchange)) as Instance['controller']
    if (!checked.has(Controller))
      refuseMistakes(
        controllerMistakes(controller, files.get(Controller) ?? Controller.name, hooks),
      )
    checked.add(Controller)
    const settle = (result: unknown): Instance => ({ controller, answer: answerIn(result) })
    const created = controller.onCreate?.(exchange.scope)
    return isThenable(created) ? Promise.resolve(created).then(settle) : settle(created)
  })
}

/** `onCreate()` may refuse as a guard does. Any other result is what its last expression happened to be. */
function answerIn(result: unknown): unknown {
  if (result === false) throw new ForbiddenError()
  if (result instanceof Error) throw result
  return result && typeof result === 'object' && !isData(result) && isReply(result)
    ? result
    : undefined
}

/** Calls a method, which may be a field. Once `onCreate()` has answered, that answer stands in for every method. */
export function callMethod(
  Controller: ControllerClass,
  name: string,
  exchange: Exchange,
  args: unknown[],
): unknown {
  return andThen(
    instanceOf(Controller, exchange),
    ({ controller, answer }) => answer ?? controller[name]?.(...args),
  )
}

/** Calls a method that the controller may not have, with the scope. */
export function callHook(Controller: ControllerClass, name: string, exchange: Exchange): unknown {
  return callMethod(Controller, name, exchange, [exchange.scope])
}
