// Members of a controller that look like guards and would never run.
import { meantKey } from '../../primitives/known-keys.ts'
import type { ControllerClass } from '../controller.ts'
import { classesOf, methodOf } from '../controller-class.ts'
import { isGuard } from '../guards/definition.ts'
import { ruleKeys } from './rules.ts'

/** The methods that Dunder calls, beside the handlers. */
export type HookNames = readonly string[]

/**
 * The mistakes in a controller, each as a sentence that starts with `file`. It takes an instance,
 * since only that shows the fields. A member of the app's own that merely shares a name is let be.
 */
export function controllerMistakes(controller: object, file: string, hooks: HookNames): string[] {
  const Controller = controller.constructor as ControllerClass
  const running = runningIn(Controller)
  const settingFor = (name: string, value: unknown): string | undefined => {
    if (isRulesOf(Controller, value))
      return !isInUse(Controller, value) && isNear(name, 'input') ? 'input' : undefined
    const unused = [value].flat().filter((each) => !running.has(each))
    if (unused.some(isGuard)) return isNameOfList(name) ? 'guards' : undefined
    const isList = Array.isArray(value) && unused.some((each) => typeof each === 'function')
    return isList && isNameOfList(name) ? 'use' : undefined
  }
  const misplaced = (owner: object, prefix: string): string[] =>
    dataOf(owner).flatMap(([name, value]) => {
      const setting = settingFor(name, value)
      if (!setting || prefix + name === `static ${setting}`) return []
      return `${file}: ${prefix || 'the field '}${name} is never read, so what it lists would not run. Write static ${setting}.`
    })

  return [
    ...misplaced(controller, ''),
    ...classesOf(Controller).flatMap((Class) => misplaced(Class, 'static ')),
    ...hooks.flatMap((hook) => hookMistake(controller, hook, file) ?? []),
  ]
}

function hookMistake(controller: object, hook: string, file: string): string | undefined {
  if (hook in controller) return undefined
  const Controller = controller.constructor as ControllerClass
  if (typeof Reflect.get(Controller, hook) === 'function')
    return `${file}: ${hook}() is static, so it would never run. Remove the word static.`
  const misspelt = classesOf(Controller)
    .flatMap(({ prototype }) => Object.getOwnPropertyNames(prototype))
    .find((name) => name.toLowerCase() === hook.toLowerCase())
  return misspelt && `${file}: ${misspelt}() would never run. Name it ${hook}().`
}

/** All the middleware and guards that a class lists where Dunder does read them. */
function runningIn(Controller: ControllerClass): Set<unknown> {
  const owners = classesOf(Controller).flatMap((Class) => [
    Class,
    ...Object.values(Class.input ?? {}),
  ])
  return new Set(owners.flatMap((owner) => [owner?.use, owner?.guards].flat()))
}

function isInUse(Controller: ControllerClass, rules: object): boolean {
  const used = classesOf(Controller).flatMap(({ input = {} }) => Object.values(input))
  return Object.values(rules).every((each) => used.includes(each))
}

/** Whether a value has the shape of `static input`: rules, by the names of the class's methods. */
function isRulesOf(Controller: ControllerClass, value: unknown): value is object {
  if (!(value instanceof Object) || Object.getPrototypeOf(value) !== Object.prototype) return false
  return Object.entries(value).some(
    ([name, rules]) => methodOf(Controller, name) && ruleKeys.some((key) => key in Object(rules)),
  )
}

function isNameOfList(name: string): boolean {
  return ['use', 'guards', 'middleware'].some((setting) => isNear(name, setting))
}

function isNear(name: string, setting: string): boolean {
  return name === setting || meantKey(name, [setting]) !== undefined
}

/** An object's own members. Getters are not called. */
function dataOf(owner: object): [name: string, value: unknown][] {
  return Object.entries(Object.getOwnPropertyDescriptors(owner)).map(([name, { value }]) => [
    name,
    value,
  ])
}
