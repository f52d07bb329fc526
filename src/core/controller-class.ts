// What a controller's class declares, with what it has from its bases.
import type { MiddlewareHandler } from 'hono'
import type { ControllerClass } from './controller.ts'
import type { InputRules } from './input-types.ts'
import type { Scope } from './scope-types.ts'

export type Method = (this: object, scope: Scope) => unknown

export function methodOf({ prototype }: ControllerClass, name: string): Method | undefined {
  const method = (prototype as Record<string, unknown>)[name]
  return typeof method === 'function' ? (method as Method) : undefined
}

/** A subclass's `use` adds to its base's: it must not drop a guard by accident. */
export function middlewareOf(Controller: ControllerClass | null): MiddlewareHandler[] {
  return Controller?.use
    ? middlewareOf(Object.getPrototypeOf(Controller)).concat(Controller.use)
    : []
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
