import { HttpError } from '../http/errors.ts'
import type { Placeholder } from './placeholders.ts'
import { replaceSpans } from './spans.ts'
import type { Vault } from './vault.ts'
import type { Values } from './vault-entry.ts'

/** One call of `uncloak`, or one stream: reads each vault entry once. */
export class Revealer {
  readonly #vault: Vault
  readonly #strict: boolean
  readonly #entries = new Map<string, Values | undefined>()

  constructor(vault: Vault, strict: boolean) {
    this.#vault = vault
    this.#strict = strict
  }

  async load(found: readonly Placeholder[]): Promise<void> {
    const keys = new Set(found.map(({ key }) => key).filter((key) => !this.#entries.has(key)))
    this.#vault.checkKeyCount(this.#entries.size + keys.size)
    await Promise.all(
      Array.from(keys, async (key) => this.#entries.set(key, await this.#vault.read(key))),
    )
  }

  /** Restores placeholders that have been loaded. */
  reveal(text: string, found: readonly Placeholder[]): string {
    return replaceSpans(text, found, ({ key, issued, match }) => {
      const value = this.#entries.get(key)?.get(issued)
      if (value !== undefined || !this.#strict) return value ?? match
      throw new HttpError(410, 'A placeholder has expired, or is not from this vault', {
        code: 'cloak_placeholder_unknown',
      })
    })
  }
}
