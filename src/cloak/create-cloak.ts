import { refuseMisspelt } from '../primitives/known-keys.ts'
import { memoryStore, type Store } from '../store/index.ts'
import { Concealer } from './concealer.ts'
import { type Detectors, type Filter, finderOf } from './detect.ts'
import { type Hooks, runHooks } from './hooks.ts'
import { takeStrings } from './json-strings.ts'
import { type PlaceholderGenerator, Placeholders } from './placeholders.ts'
import { Revealer } from './revealer.ts'
import { revealingStream } from './stream.ts'
import { Vault } from './vault.ts'
import type { Encryptor } from './vault-entry.ts'

const optionNames = [
  ...['detectors', 'filter', 'store', 'ttl', 'encryptor', 'placeholders', 'strict', 'maxKeys'],
  ...['beforeCloak', 'afterCloak', 'beforeUncloak', 'afterUncloak'],
]

export interface CloakOptions extends Hooks {
  /** What to look for. It has no default, which would put the phone metadata in every bundle. */
  detectors: Detectors
  /** A detection is cloaked only if every filter returns true. */
  filter?: Filter | readonly Filter[]
  /** The vault. Defaults to a bounded store in memory, for this instance alone. */
  store?: Store
  /** How many seconds a placeholder can be restored for. Defaults to an hour. */
  ttl?: number
  /** Protects the vault at rest: `jweEncryptor()`, or your own. */
  encryptor?: Encryptor
  /** Replaces `{{TYPE_KEY_INDEX}}`. */
  placeholders?: PlaceholderGenerator
  /** Makes an unknown or expired placeholder an error. By default it stays in the text. */
  strict?: boolean
  /** The most vault entries that one call or stream may touch. Defaults to 256. */
  maxKeys?: number
}

/** Text comes back as text, and an array or object as a copy of the same shape. */
export type Rewritten<Value> = Value extends string ? string : Value

/** A vault with its settings. The methods need no `this`. */
export interface Cloak {
  /** Replaces sensitive values with placeholders. `detectors` stand in for the instance's own. */
  cloak<Value extends string | object>(
    value: Value,
    detectors?: Detectors,
  ): Promise<Rewritten<Value>>
  /** Puts the values back. */
  uncloak<Value extends string | object>(value: Value): Promise<Rewritten<Value>>
  /** Puts the values back in a stream of text, wherever its chunks are cut. It calls no hooks. */
  uncloakStream(): TransformStream<string, string>
  /** Deletes, ahead of their expiry, the vault entries that the value's placeholders belong to. */
  forget(value: string | object): Promise<void>
  /** The same settings over a part of the vault that no other scope can read. */
  scoped(name: string): Cloak
}

/**
 * Makes a cloak with its own detectors, vault and hooks. It does no I/O, so it may be called at
 * global scope or once a request.
 *
 * @example
 * const { cloak, uncloak } = createCloak({ detectors: Detector.all(), store }).scoped(tenant.id)
 * const reply = await uncloak(await askModel(await cloak(question)))
 */
export function createCloak(options: CloakOptions): Cloak {
  if (!options?.detectors) {
    throw new TypeError('createCloak() needs `detectors`, such as { detectors: Detector.all() }')
  }
  refuseMisspelt('createCloak()', options, optionNames)
  const { store = memoryStore(), ttl = 3600, maxKeys = 256, encryptor } = options
  for (const [name, value] of Object.entries({ ttl, maxKeys })) {
    if (!(Number.isFinite(value) && value > 0)) {
      throw new RangeError(`createCloak(): \`${name}\` must be a number above 0, and is ${value}`)
    }
  }
  if (typeof store?.set !== 'function') {
    throw new TypeError('createCloak(): `store` must be a Store, such as memoryStore()')
  }
  if (encryptor !== undefined && typeof encryptor?.decrypt !== 'function') {
    throw new TypeError(
      'createCloak(): `encryptor` must be an Encryptor, such as jweEncryptor(key)',
    )
  }
  return cloakOver(new Vault({ store, ttl, maxKeys, encryptor }), options)
}

function cloakOver(vault: Vault, options: CloakOptions): Cloak {
  const { filter, strict = false } = options
  const ownFinder = finderOf(options.detectors, filter)
  const placeholders = new Placeholders(options.placeholders)

  return {
    async cloak(value, detectors) {
      const find = detectors === undefined ? ownFinder : finderOf(detectors, filter)
      const [strings, rebuild] = takeStrings(value)
      await runHooks(options.beforeCloak, strings)
      const concealer = new Concealer(placeholders)
      const results = strings.map(({ text: original, name, isName }) => {
        const detections = find(original, name)
        const text = concealer.conceal(original, detections)
        return { text, isName, details: { original, detections } }
      })
      await vault.write(concealer.entries, concealer.key)
      await runHooks(options.afterCloak, results, ({ details }) => details)
      return rebuild(results) as Rewritten<typeof value>
    },

    async uncloak(value) {
      const [strings, rebuild] = takeStrings(value)
      await runHooks(options.beforeUncloak, strings)
      const searched = strings.map((string) => ({
        ...string,
        found: placeholders.find(string.text),
      }))
      const revealer = new Revealer(vault, strict)
      await revealer.load(searched.flatMap(({ found }) => found))
      const results = searched.map(({ text: cloaked, isName, found }) => ({
        text: revealer.reveal(cloaked, found),
        isName,
        details: { cloaked },
      }))
      await runHooks(options.afterUncloak, results, ({ details }) => details)
      return rebuild(results) as Rewritten<typeof value>
    },

    uncloakStream: () => revealingStream(placeholders, new Revealer(vault, strict)),

    async forget(value) {
      const [strings] = takeStrings(value)
      const found = strings.flatMap(({ text }) => placeholders.find(text))
      const keys = new Set(found.map(({ key }) => key))
      vault.checkKeyCount(keys.size)
      await Promise.all(Array.from(keys, (key) => vault.delete(key)))
    },

    scoped: (name) => cloakOver(vault.scoped(name), options),
  }
}
