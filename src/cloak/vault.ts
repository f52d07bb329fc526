import { HttpError, ServiceUnavailableError } from '../http/errors.ts'
import { type Awaitable, isThenable } from '../primitives/awaitable.ts'
import { longTimeout, withinDeadline } from '../primitives/store-deadline.ts'
import type { Store } from '../store/index.ts'
import {
  decodeEntry,
  decodePart,
  type Encryptor,
  encodeEntry,
  type Part,
  type Values,
} from './vault-entry.ts'

interface VaultSettings {
  store: Store
  ttl: number
  maxKeys: number
  encryptor: Encryptor | undefined
}

interface Write {
  name: string
  value: string
  isFresh: boolean
}

/** The entries of one scope. No key of the store is written twice, which suits Workers KV. */
export class Vault {
  readonly #settings: VaultSettings
  readonly #scope: readonly string[]

  constructor(settings: VaultSettings, scope: readonly string[] = []) {
    this.#settings = settings
    this.#scope = scope
  }

  scoped(name: string): Vault {
    // A missing tenant id must not open a vault that every such caller shares.
    if (typeof name !== 'string' || name === '') {
      throw new TypeError("A scope must be a string that is not empty, such as the tenant's id")
    }
    return new Vault(this.#settings, [...this.#scope, name])
  }

  /** Each key costs a trip to the store, and the text that names them may be a stranger's. */
  checkKeyCount(count: number): void {
    const { maxKeys } = this.#settings
    if (count <= maxKeys) return
    throw new HttpError(422, `The text needs more than ${maxKeys} vault entries`, {
      code: 'cloak_placeholders_exceeded',
    })
  }

  /** `freshKey` is random, so it is written without first asking the store whether it is free. */
  async write(entries: ReadonlyMap<string, Values>, freshKey: string): Promise<void> {
    this.checkKeyCount(entries.size)
    const { ttl, encryptor } = this.#settings
    const expires = Date.now() + ttl * 1000
    const encoded = Array.from(entries, async ([key, values]) => {
      const id = this.#idOf(key)
      const parts = await encodeEntry({ id, expires, values: [...values] }, encryptor)
      return parts.map((value, index) => ({
        name: `${id}:${index}`,
        value,
        isFresh: key === freshKey,
      }))
    })
    const writes = (await Promise.all(encoded)).flat()
    if (await this.#ask('written', (store) => writeAll(store, writes, ttl))) return
    throw new TypeError('The vault already has one of these placeholders. Put the key in each.')
  }

  async read(key: string): Promise<Values | undefined> {
    const id = this.#idOf(key)
    const first = await this.#readPart(id, 0)
    if (!first) return undefined
    const others = Array.from({ length: first.parts - 1 }, (_, at) => this.#readPart(id, at + 1))
    const parts = [first, ...(await Promise.all(others))]
    if (!parts.every((part) => part !== undefined)) return undefined
    const { expires, values } = await decodeEntry(id, parts, this.#settings.encryptor)
    return expires > Date.now() ? new Map(values) : undefined
  }

  async delete(key: string): Promise<void> {
    const id = this.#idOf(key)
    const length = (await this.#readPart(id, 0))?.parts ?? 0
    await this.#ask('written', (store) =>
      Promise.all(Array.from({ length }, (_, index) => store.delete(`${id}:${index}`))),
    )
  }

  // As JSON, no scope can be spelled so that it runs into another.
  #idOf(key: string): string {
    return `cloak:${JSON.stringify([...this.#scope, key])}`
  }

  async #readPart(id: string, index: number): Promise<Part | undefined> {
    const stored = await this.#ask('read', (store) => store.get(`${id}:${index}`))
    return stored === undefined ? undefined : decodePart(stored)
  }

  async #ask<Result>(action: string, work: (store: Store) => Awaitable<Result>): Promise<Result> {
    try {
      return await withinDeadline(work(this.#settings.store), longTimeout)
    } catch (cause) {
      throw new ServiceUnavailableError(`The vault cannot be ${action}`, {
        code: 'cloak_store_unavailable',
        cause,
      })
    }
  }
}

/** Tells whether every name was free. */
async function writeAll(store: Store, writes: Write[], ttl: number): Promise<boolean> {
  let isLocal = true
  const results = await Promise.all(
    writes.map(async ({ name, value, isFresh }) => {
      const answer = isFresh ? store.set(name, value, ttl) : store.add(name, value, ttl)
      if (isThenable(answer)) isLocal = false
      return (await answer) || isFresh
    }),
  )
  // A bounded store in memory makes room by evicting, perhaps the first of these very writes.
  // A remote one is not read back: that costs a trip, and Workers KV may answer with a stale miss.
  if (isLocal && writes.some(({ name }) => store.get(name) === undefined)) {
    throw new RangeError('The store is too small to hold the values of one call')
  }
  return results.every(Boolean)
}
