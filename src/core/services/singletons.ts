import type { Binding } from './resolve.ts'

/** The singletons that have been made, with a separate set for each owner. */
export class Singletons {
  readonly made: Map<Binding, unknown> = new Map()
  readonly #byOwner = new WeakMap<object, Singletons>()

  /** The set that belongs to `owner`, or this one if there is no owner. */
  of(owner: object | undefined): Singletons {
    if (!owner) return this
    if (!this.#byOwner.has(owner)) this.#byOwner.set(owner, new Singletons())
    return this.#byOwner.get(owner) as Singletons
  }
}
