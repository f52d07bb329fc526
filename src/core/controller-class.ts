// What a controller's class declares, with what it has from its bases.
import type { MiddlewareHandler } from 'hono'
import type { ControllerClass } from './controller.ts'
import { checkedGuards, type GuardDefinition } from './guards/definition.ts'
import type { InputRules } from './input-types.ts'
import { ruleMistakes } from './mistakes/rules.ts'
import type { Scope } from './scope-types.ts'

export type Method = (this: object, scope: Scope) => unknown

export function methodOf({ prototype }: ControllerClass, name: string): Method | undefined {
  const method = (prototype as Record<string, unknown>)[name]
  return typeof method === 'function' ? (method as Method) : undefined
}

/** A class and its bases, the furthest base first. */
export function classesOf(Controller: ControllerClass): ControllerClass[] {
  const Base = Object.getPrototypeOf(Controller)
  return Base?.prototype ? [...classesOf(Base), Controller] : [Controller]
}

/** A subclass's `use` adds to its base's: it must not drop a guard by accident. */
export function middlewareOf(Controller: ControllerClass): MiddlewareHandler[] {
  return classesOf(Controller).flatMap(({ use }) => use || [])
}

/** A subclass's `guards` add to its base's too. */
export function guardsOf(Controller: ControllerClass, file: string): GuardDefinition[] {
  return classesOf(Controller)
    .filter((Class) => Object.hasOwn(Class, 'guards'))
    .flatMap(({ guards }) => checkedGuards(guards, `${file}: static guards`))
}

/** A method's rules. A subclass may give the method others, but keeps its base's `use` and `guards`. */
export function inputOf(Controller: ControllerClass, method: string): InputRules | undefined {
  const all = rulesFor(Controller, method)
  return all.length > 1 ? { ...all.at(-1), ...accessRules(all) } : all[0]
}

/** The middleware and the guards of several sets of rules together, in the order given. */
export function accessRules(all: InputRules[]): Pick<InputRules, 'use' | 'guards'> {
  const use = [...new Set(all.flatMap((rules) => rules.use ?? []))]
  // A `guards` that is there but undefined stays in the list, to be refused.
  const guards = all.flatMap((rules) => ('guards' in rules ? (rules.guards as never) : []))
  return { use, guards }
}

/** The mistakes in a method's rules, at every class that gives it some. */
export function inputMistakes(Controller: ControllerClass, method: string, file: string): string[] {
  return rulesFor(Controller, method).flatMap((rules) =>
    ruleMistakes(rules, `${file}: input.${method}`),
  )
}

/** Rules under a misspelt name would guard nothing. */
export function strayInputMistakes(Controller: ControllerClass, file: string): string[] {
  return Object.keys(Controller.input ?? {})
    .filter((name) => !methodOf(Controller, name))
    .map((name) => `${file}: input.${name} names no method`)
}

function rulesFor(Controller: ControllerClass, method: string): InputRules[] {
  const all = classesOf(Controller).map(({ input }) => input?.[method])
  return [...new Set(all)].filter((rules) => rules !== undefined && rules !== null)
}
