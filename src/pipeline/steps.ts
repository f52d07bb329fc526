import { assertFunction } from './assert-function.ts'
import { execute, ownContext } from './engine.ts'
import { emptyPlan, type Plan, type Stages, type Step } from './plan.ts'

type Methods = Record<string, Step | undefined>

/** Adds whatever `pipe()` was given. A named list is one stage; an unnamed one is its members. */
export function addSteps(stages: Stages, given: unknown, name?: string): Stages {
  if (name === undefined && isList(given)) {
    return given.reduce((added: Stages, member) => addSteps(added, member), stages)
  }
  return stages.add({ step: toStep(given) }, name)
}

function isList(given: unknown): given is unknown[] {
  return Array.isArray(given) && typeof given[1] !== 'string'
}

function toStep(given: unknown): Step {
  if (isList(given)) {
    const plan = emptyPlan()
    return nestedStep({ ...plan, stages: addSteps(plan.stages, given) })
  }
  if (Array.isArray(given)) return methodStep(given[0], given[1])
  assertFunction(given, 'pipe')
  const { '~plan': plan } = given as { '~plan'?: Plan }
  return plan ? nestedStep(plan) : (given as Step)
}

function nestedStep(plan: Plan): Step {
  return (value, next, _stop, context, run) =>
    execute(plan, value, ownContext(plan, run) ?? context, run, next)
}

function methodStep(owner: unknown, name: string): Step {
  const Class = owner as { new (): Methods; prototype?: Methods } | undefined
  if (typeof Class?.prototype?.[name] === 'function') {
    // An instance for each call, so that concurrent runs cannot meet in its fields.
    return (...args) => (new Class() as Record<string, Step>)[name]?.(...args)
  }
  const method = (owner as Methods | undefined)?.[name]
  if (typeof method === 'function') return method.bind(owner)
  const described = typeof owner === 'function' ? owner.name : 'the object'
  throw new TypeError(`pipe() found no method "${name}" on ${described}`)
}
