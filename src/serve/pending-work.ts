/** The promises that a server waits for before it stops. */
export class PendingWork {
  #count = 0
  #waiting: (() => void)[] = []

  /** Counts a promise until it settles. Its failure is the caller's to handle. */
  add(work: Promise<unknown>): void {
    this.#count++
    work.then(this.#release, this.#release)
  }

  /** Resolves when nothing is left, which includes the work that was added meanwhile. */
  async finished(): Promise<void> {
    while (this.#count) await new Promise<void>((resolve) => this.#waiting.push(resolve))
  }

  readonly #release = (): void => {
    if (--this.#count) return
    for (const resolve of this.#waiting.splice(0)) resolve()
  }
}
