import { causeOfMismatch } from './causes.ts'
import type { Field, FieldSetup, Presence } from './definition.ts'
import { type JsonSchema, mergeSchemas, orNull, type SchemaRequest } from './json-schema.ts'
import { isBlank, isEmpty, kinds } from './kinds.ts'
import { type Plan, planField, type Step } from './plan.ts'
import type { Key, Run } from './run.ts'
import type { ValidatorOptions } from './validator-options.ts'
import type { Wording } from './wording.ts'

type Target = Record<Key, unknown>

/** Builds the fields inside the container at `parent`, a dotted path. */
export function fieldCompiler(options: ValidatorOptions, parent?: string): FieldSetup['compile'] {
  return (rules, key, isItem) => {
    const name = parent === undefined ? key : `${parent}.${key}`
    const plan = planField(rules, name, options, fieldCompiler(options, name))
    // A list has no way to leave an item out.
    if (isItem && !plan.presence.present) plan.presence.required = true
    return new CompiledField(plan)
  }
}

class CompiledField implements Field {
  readonly #plan: Plan
  readonly #presence: Presence
  readonly #tests: Step[]
  readonly #conversions: Step[]
  readonly #inspections: Step[]
  /** The steps that run even when nothing was sent. */
  readonly #alwaysRun: Step[]
  /** An empty string is a value only where it breaks no rule: a cleared note, not a password. */
  readonly #keepsBlank: boolean

  constructor(plan: Plan) {
    const { steps, presence } = plan
    this.#plan = plan
    this.#presence = presence
    this.#tests = steps.filter((step) => step.test)
    this.#conversions = steps.filter((step) => step.convert)
    this.#inspections = steps.filter((step) => step.inspect)
    this.#alwaysRun = steps.filter((step) => step.always)
    this.#keepsBlank =
      !presence.nullable && steps.every((step) => step.allowsBlank || step.presence)
  }

  check(sent: unknown, target: Target, key: Key, run: Run): void {
    if (isEmpty(sent) && this.#handleEmpty(sent, target, key, run)) return
    let value = this.#plan.read(sent)
    if (value === undefined) {
      const { mismatch, kind } = this.#plan
      run.fail(key, { ...mismatch, cause: causeOfMismatch(sent, kind) })
      return
    }
    if (!passes(this.#tests, value, sent, key, run)) return
    for (const step of this.#conversions) value = step.convert?.(value, run, key)
    target[key] = value
    for (const step of this.#inspections) run.defer(step, target, key)
  }

  isRequired(side: SchemaRequest['side']): boolean {
    const { required, present, fallback } = this.#presence
    return fallback ? side === 'output' : Boolean(required || present)
  }

  describe(request: SchemaRequest): JsonSchema {
    const { kind, steps } = this.#plan
    const { required, present, filled, nullable, fallback } = this.#presence
    const fragments = steps.map(({ schema = {} }) =>
      typeof schema === 'function' ? schema(request) : schema,
    )
    let schema = mergeSchemas([kinds[kind].schema, ...fragments])
    // OpenAPI 3.0 has no lists without `items`.
    if (kind === 'list') schema.items ??= {}
    if (!nullable && (filled || (required && !fallback))) {
      if (kind === 'text') schema.minLength ||= 1
      if (kind === 'list') schema.minItems ||= 1
    }
    if (nullable || (present && !required && !filled) || fallback?.value === null) {
      schema = orNull(schema, request)
    }
    const isFixed = fallback && typeof fallback.value !== 'function'
    return isFixed ? { ...schema, default: fallback.value } : schema
  }

  /** Deals with an empty value, or gives `false` if it is to be checked like any other. */
  #handleEmpty(sent: unknown, target: Target, key: Key, run: Run): boolean {
    const { required, present, filled, nullable, fallback } = this.#presence
    const isCleared = nullable && sent !== undefined && isBlank(sent)
    if (filled && sent !== undefined && !isCleared) {
      run.fail(key, this.#wordingOf('filled'))
    } else if (fallback && !(nullable && sent === null)) {
      const { value } = fallback
      // Each result gets a copy, or one request could change the next one's default.
      target[key] = typeof value === 'function' ? value() : copyOf(value)
      this.#deferAlwaysRun(target, key, run)
    } else if (required && !isCleared) {
      run.fail(key, this.#wordingOf('required'))
    } else if (present && sent === undefined) {
      run.fail(key, this.#wordingOf('present'))
    } else if (!isBlank(sent) || (sent === '' && this.#keepsBlank)) {
      return false
    } else if (passes(this.#alwaysRun, sent, sent, key, run)) {
      if (sent !== undefined && (nullable || present)) target[key] = null
      this.#deferAlwaysRun(target, key, run)
    }
    return true
  }

  #deferAlwaysRun(target: Target, key: Key, run: Run): void {
    for (const step of this.#alwaysRun) if (step.inspect) run.defer(step, target, key)
  }

  #wordingOf(rule: 'required' | 'present' | 'filled'): Wording {
    return this.#plan.steps.find((step) => step.presence?.[rule])?.wording ?? { rule, key: rule }
  }
}

function passes(steps: Step[], value: unknown, sent: unknown, key: Key, run: Run): boolean {
  let passed = true
  for (const step of steps) {
    const verdict = step.test?.(value, sent, run) ?? true
    if (verdict === true) continue
    run.fail(key, step.wording, verdict)
    if (step.stops) return false
    passed = false
  }
  return passed
}

function copyOf(value: unknown): unknown {
  return typeof value === 'object' ? structuredClone(value) : value
}
