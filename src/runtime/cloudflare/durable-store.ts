import { decodeEntry, type Entry, encodeEntry } from '../../store/entry.ts'
import { type Operation, perform, type Result } from '../../store/operation.ts'
import { checkClient, type Run, sharedStore } from '../../store/shared-store.ts'
import type { SharedStoreOptions, Store } from '../../store/store.ts'

/** The part of a Durable Object binding that is used. */
export interface DurableNamespace<Id = unknown> {
  idFromName(name: string): Id
  get(id: Id): {
    fetch(url: string, init: { method: string; body: string }): Promise<ObjectResponse>
  }
}

interface ObjectResponse {
  status: number
  text(): Promise<string>
}

interface ObjectStorage {
  get(key: string): Promise<unknown>
  put(key: string, value: string): Promise<void>
  setAlarm(time: number): Promise<void>
  deleteAlarm(): Promise<void>
  deleteAll(): Promise<void>
}

/** Old and new code meet during a deployment, so the path names the version of the messages. */
const address = 'https://store.invalid/v1'

/**
 * An exact store on Durable Objects: one `StoreObject` for each key.
 *
 * @example
 * app.use(rateLimit({ store: (c) => durableStore(c.env.LIMITS), limit: 100, window: 60 }))
 */
export function durableStore<Id>(
  objects: DurableNamespace<Id>,
  options?: SharedStoreOptions,
): Store {
  const advice = 'durableStore takes a Durable Object binding. Check its name in wrangler.toml.'
  checkClient(objects, 'idFromName', advice)
  const run: Run = async (name, operation) => {
    const object = objects.get(objects.idFromName(name))
    const response = await object.fetch(address, {
      method: 'POST',
      body: JSON.stringify(operation),
    })
    const reply = await response.text()
    if (response.status !== 200) {
      throw new Error(`The Durable Object answered ${response.status}. Is its class StoreObject?`)
    }
    return (JSON.parse(reply) as { result: Result }).result
  }
  return sharedStore(run, options)
}

/**
 * The Durable Object behind `durableStore`. Export it from your entry file, and bind it in
 * wrangler.toml. It holds one key, and an alarm empties it when that expires.
 *
 * @example
 * export { StoreObject } from 'dunder/cloudflare'
 */
export class StoreObject {
  readonly #storage: ObjectStorage

  constructor(state: { storage: ObjectStorage }) {
    this.#storage = state.storage
  }

  async fetch(request: Request): Promise<Response> {
    if (request.url !== address) return new Response(null, { status: 404 })
    const operation = (await request.json()) as Operation
    // From here on only storage is awaited, and the runtime lets no other request in during that.
    const before = await this.#read()
    const { entry, result } = perform(before, operation, Date.now())
    if (entry && entry !== before) {
      await this.#storage.put('entry', encodeEntry(entry))
      if (entry.expires !== before?.expires) await this.#storage.setAlarm(entry.expires)
    }
    if (before && !entry) await this.#clear()
    return Response.json({ result })
  }

  async alarm(): Promise<void> {
    const entry = await this.#read()
    // An alarm can be delivered twice, or after the key was written again.
    if (entry && entry.expires > Date.now()) await this.#storage.setAlarm(entry.expires)
    else await this.#clear()
  }

  async #read(): Promise<Entry | undefined> {
    return decodeEntry((await this.#storage.get('entry')) as string | undefined)
  }

  async #clear(): Promise<void> {
    await this.#storage.deleteAlarm()
    await this.#storage.deleteAll()
  }
}
