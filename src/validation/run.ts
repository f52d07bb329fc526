import type { Awaitable } from '../primitives/awaitable.ts'
import { ownValue } from '../primitives/own-value.ts'
import type { MessageKey } from './messages.ts'
import type { Options, ValidationLimits } from './options.ts'
import type { RuleScope } from './rule-scope.ts'
import { type Path, type Wording, writeMessage } from './wording.ts'

export type Key = string | number

interface Issue {
  readonly message: string
  readonly path: Path
}

/** `true` to pass, `false` to fail with the rule's message, or the key of a more exact one. */
export type Verdict = boolean | MessageKey

/** A check that waits for the second pass, with the words for its failure. */
interface Inspection {
  inspect?(value: unknown, visit: Visit): Awaitable<Verdict>
  wording: Wording
}

/** An inspection waiting for its turn, and what it may want to know. */
export interface Visit {
  readonly step: Inspection
  readonly run: Run
  readonly path: Path
  /** The object that holds the field, as it was sent. */
  readonly siblings: Readonly<Record<string, unknown>>
  /** Where the converted value is kept. */
  readonly target: Record<Key, unknown>
  readonly key: Key
}

/**
 * The state of one validation. It has two passes: every quick test over the whole input, and then
 * the inspections, one at a time. So only the second pass ever has to deal with a promise.
 */
export class Run {
  readonly scope: RuleScope | undefined
  readonly issues: Issue[] = []
  /** The path of the container being walked. */
  readonly path: Key[] = []
  siblings!: Readonly<Record<string, unknown>>
  /** Whether the limit of errors has ended the checking. */
  stopped = false

  readonly #options: Options
  readonly #limits: ValidationLimits
  #visits: Visit[] | undefined
  readonly #spent: { items: number; queries: number }

  /** A validator inside another counts with its `parent`, or each item would get a new budget. */
  constructor(options: Options, limits: ValidationLimits, scope: unknown, parent: unknown) {
    this.#options = options
    this.#limits = limits
    this.scope = scope as RuleScope | undefined
    this.#spent = parent instanceof Run ? parent.#spent : { items: 0, queries: 0 }
  }

  /** Reports a failure of `key` in the container being walked. */
  fail(key: Key, wording: Wording, verdict: Verdict = false): void {
    this.report([...this.path, key], wording, verdict)
  }

  report(path: Path, wording: Wording, verdict: Verdict = false): void {
    if (this.stopped) return
    this.add(path, this.#messageOf(verdict ? { ...wording, key: `${verdict}` } : wording, path))
  }

  add(path: Path, message: string): void {
    if (this.stopped) return
    const limit = this.#limits.errors
    this.stopped = this.issues.length >= limit
    if (!this.stopped) this.issues.push({ message, path })
    else {
      const wording = { rule: 'limits', key: 'tooManyErrors', values: { limit } }
      this.issues.push({ message: this.#messageOf(wording, []), path: [] })
    }
  }

  /** Takes from one of the input's budgets. Past its end, reports that and gives `false`. */
  spend(budget: 'items' | 'queries', amount: number, path: Path): boolean {
    this.#spent[budget] += amount
    const limit = this.#limits[budget]
    if (this.#spent[budget] <= limit) return true
    const key = budget === 'items' ? 'tooManyItems' : 'tooManyQueries'
    this.report([...path], { rule: 'limits', key, values: { limit } })
    return false
  }

  defer(step: Inspection, target: object, key: Key): void {
    const { siblings } = this
    const path = [...this.path, key]
    this.#visits ??= []
    this.#visits.push({ step, run: this, path, siblings, target: target as Visit['target'], key })
  }

  /** Makes the inspections. Gives a promise only if one of them did. */
  inspect(from = 0): Awaitable<void> {
    const visits = this.#visits
    for (let index = from; visits && index < visits.length && !this.stopped; index++) {
      const visit = visits[index] as Visit
      if (this.#hasFailed(visit.path)) continue
      const { step, target, key } = visit
      const value = ownValue(target, key)
      const verdict = step.inspect?.(value, visit) ?? true
      if (verdict instanceof Promise) {
        return verdict.then((awaited) => {
          this.#reportIfFailed(visit, awaited)
          return this.inspect(index + 1)
        })
      }
      this.#reportIfFailed(visit, verdict)
    }
  }

  /** The request, for a rule that cannot work without it. */
  requireScope({ step, path }: Visit): RuleScope {
    if (this.scope) return this.scope
    throw new TypeError(
      `${step.wording.rule} on ${path.join('.')} needs the request: call validate(input, scope)`,
    )
  }

  #reportIfFailed({ path, step }: Visit, verdict: Verdict): void {
    if (verdict !== true) this.report(path, step.wording, verdict)
  }

  #hasFailed(path: Path): boolean {
    return this.issues.some((issue) => path.every((part, depth) => issue.path[depth] === part))
  }

  #messageOf(wording: Wording, path: Path): string {
    const { messages, labels } = this.#options
    const catalogue = typeof messages === 'function' ? messages(this.scope) : messages
    return writeMessage(wording, path, catalogue, labels)
  }
}
