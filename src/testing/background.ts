/** The work that an app has in hand, kept as a Worker's execution context keeps it. */
export class Background {
  readonly #pending = new Set<Promise<unknown>>()
  readonly #failures: unknown[] = []

  add(work: unknown): void {
    const watched: Promise<unknown> = Promise.resolve(work)
      .catch((error) => this.#failures.push(error))
      .finally(() => this.#pending.delete(watched))
    this.#pending.add(watched)
  }

  /** Waits until nothing is left, and throws what has failed since it was last called. */
  async settled(): Promise<void> {
    // Work may ask for more work.
    while (this.#pending.size) await Promise.all(this.#pending)
    const failures = this.#failures.splice(0)
    if (failures.length > 1) {
      throw new AggregateError(failures, `${failures.length} promises given to waitUntil failed`)
    }
    if (failures.length) throw failures[0]
  }
}
