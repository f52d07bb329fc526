import { createCloak, Detector, generateKey, jweEncryptor } from 'dunder/cloak'
import { memoryStore } from 'dunder/store'
import { afterEach, describe, expect, it, vi } from 'vitest'

const detectors = [Detector.email(), Detector.pattern(/<<[^>]*>>/, 'blob')]
const text = 'Write to ada@example.com'

/** A remote store as strict as the strictest real ones, and as slow to expire as Deno KV. */
function strictStore() {
  const values = new Map()
  const set = async (key, value) => {
    if (values.has(key)) throw new Error('A second write to one key')
    if (Buffer.byteLength(value) > 65_536 || !value.isWellFormed()) throw new Error('A bad value')
    values.set(key, value)
  }
  return {
    values,
    set: vi.fn(set),
    get: vi.fn(async (key) => values.get(key)),
    delete: async (key) => void values.delete(key),
  }
}

afterEach(() => {
  vi.useRealTimers()
  vi.unstubAllEnvs()
})

describe('the vault', () => {
  it('costs one write a call, one read a key, and nothing for clean text', async () => {
    const store = strictStore()
    const writer = createCloak({ detectors, store, ttl: 90 })
    await writer.uncloak(await writer.cloak('Nothing here'))
    const cloaked = await writer.cloak([text, 'bo@example.com'])
    expect(await createCloak({ detectors, store }).uncloak(cloaked)).toEqual([
      text,
      'bo@example.com',
    ])
    expect(store.set.mock.calls.map(([, , ttl]) => ttl)).toEqual([90])
    expect(store.get).toHaveBeenCalledOnce()
  })

  it('expires after an hour, even in a store that keeps values longer', async () => {
    vi.useFakeTimers()
    const store = strictStore()
    const { cloak, uncloak } = createCloak({ detectors, store })
    const cloaked = await cloak(text)
    vi.advanceTimersByTime(3_599_999)
    expect(await uncloak(cloaked)).toBe(text)
    vi.advanceTimersByTime(1)
    expect(await uncloak(cloaked)).toBe(cloaked)
    await expect(
      createCloak({ detectors, store, strict: true }).uncloak(cloaked),
    ).rejects.toMatchObject({ status: 410, code: 'cloak_placeholder_unknown' })
  })

  it('spreads a large entry over small values, and forgets them all', async () => {
    const store = strictStore()
    const { cloak, uncloak, forget } = createCloak({ detectors, store })
    const large = `<<${'語'.repeat(40_000)}${'😀"\0a'.repeat(20_000)}>>`
    const cloaked = await cloak(large)
    expect(await uncloak(cloaked)).toBe(large)
    await forget(cloaked)
    expect(store.values.size).toBe(0)
    expect(await uncloak(cloaked)).toBe(cloaked)
  })

  it('holds up to 4,096,000 characters a call', async () => {
    const { cloak, uncloak } = createCloak({ detectors })
    const blob = (length) => `<<${'x'.repeat(length)}>>`
    expect(await uncloak(await cloak(blob(4_095_800)))).toHaveLength(4_095_804)
    await expect(cloak(blob(4_096_000))).rejects.toMatchObject({
      status: 413,
      code: 'cloak_value_too_large',
    })
  })

  it('looks up at most 256 keys for one text', async () => {
    const store = strictStore()
    const { cloak, uncloak } = createCloak({ detectors, store })
    const texts = await Promise.all(Array.from({ length: 257 }, () => cloak(text)))
    await expect(uncloak(texts)).rejects.toMatchObject({
      status: 422,
      code: 'cloak_placeholders_exceeded',
    })
    expect(store.get).not.toHaveBeenCalled()
    expect(await uncloak(texts.slice(1))).toEqual(Array(256).fill(text))
  })

  it('fails the call when the store is down', async () => {
    const store = strictStore()
    const { cloak, uncloak } = createCloak({ detectors, store })
    const cloaked = await cloak(text)
    const cause = new Error('Connection refused')
    store.set.mockRejectedValue(cause)
    store.get.mockRejectedValue(cause)
    const failure = { status: 503, code: 'cloak_store_unavailable', cause }
    await expect(cloak(text)).rejects.toMatchObject(failure)
    await expect(uncloak(cloaked)).rejects.toMatchObject(failure)
  })

  it('fails the call when a memory store evicts part of the entry to fit the rest', async () => {
    const { cloak } = createCloak({ detectors, store: memoryStore({ maxEntries: 1 }) })
    await expect(cloak(`<<${'x'.repeat(20_000)}>>`)).rejects.toMatchObject({
      code: 'cloak_store_unavailable',
    })
  })

  it.each(['not JSON', 'null', '{"v":2}', '{"v":1,"parts":1,"encrypted":false,"data":"{}"}'])(
    'reports the stored value %s as unreadable',
    async (stored) => {
      const store = strictStore()
      const { cloak, uncloak } = createCloak({ detectors, store })
      const cloaked = await cloak(text)
      store.get.mockResolvedValue(stored)
      await expect(uncloak(cloaked)).rejects.toMatchObject({
        status: 500,
        code: 'cloak_entry_unreadable',
      })
    },
  )
})

describe('scopes', () => {
  it("keep one tenant from reading or deleting another's values", async () => {
    const root = createCloak({ detectors })
    const cloaked = await root.scoped('a').scoped('b').cloak(text)
    for (const other of [root, ...['a', 'b', 'a:b', 'a","b'].map(root.scoped)]) {
      expect(await other.uncloak(cloaked)).toBe(cloaked)
      await other.forget(cloaked)
    }
    expect(await root.scoped('a').scoped('b').uncloak(cloaked)).toBe(text)
  })

  it.each([undefined, '', 7])('cannot be named %j', (name) => {
    expect(() => createCloak({ detectors }).scoped(name)).toThrow('A scope must be a string')
  })

  it('refuse an encrypted entry that was copied from another scope', async () => {
    const store = strictStore()
    const root = createCloak({ detectors, store, encryptor: jweEncryptor(generateKey()) })
    const cloaked = await root.scoped('acme').cloak(text)
    const [[key, value]] = store.values
    store.values.set(key.replace('acme', 'rival'), value)
    await expect(root.scoped('rival').uncloak(cloaked)).rejects.toMatchObject({
      code: 'cloak_entry_unreadable',
    })
  })
})

describe('encryption', () => {
  const [oldKey, newKey] = [generateKey(), generateKey()]
  const over = (store, ...keys) =>
    createCloak({ detectors, store, encryptor: jweEncryptor(...keys) })

  it('keeps values out of the store', async () => {
    const store = strictStore()
    const cloaked = await over(store, newKey).cloak(text)
    expect([...store.values].join()).not.toMatch(/example\.com|EMAIL/)
    expect(await over(store, newKey).uncloak(cloaked)).toBe(text)
  })

  it('names a wrong key, a missing one and an entry in the clear', async () => {
    const store = strictStore()
    const plain = createCloak({ detectors, store })
    const sealed = await over(store, oldKey).cloak(text)
    for (const [reader, cloaked, reason] of [
      [over(store, newKey), sealed, 'the key is wrong, or the entry was altered'],
      [plain, sealed, 'it is encrypted, and no encryptor is set'],
      [over(store, newKey), await plain.cloak(text), 'it is not encrypted'],
    ]) {
      await expect(reader.uncloak(cloaked)).rejects.toMatchObject({
        status: 500,
        code: 'cloak_key_invalid',
        message: `A vault entry cannot be opened: ${reason}`,
      })
    }
  })

  it('rotates: the first key writes, and every key reads', async () => {
    const store = strictStore()
    const earlier = await over(store, oldKey).cloak(text)
    const rotated = over(store, [newKey, oldKey])
    expect(await rotated.uncloak(earlier)).toBe(text)
    expect(await over(store, newKey).uncloak(await rotated.cloak(text))).toBe(text)
  })

  it('reads CLOAK_PRIVATE_KEY from the process or from an env', async () => {
    const store = strictStore()
    vi.stubEnv('CLOAK_PRIVATE_KEY', oldKey)
    const cloaked = await over(store).cloak(text)
    const env = { CLOAK_PRIVATE_KEY: `${newKey}, ${oldKey}` }
    expect(await over(store, env).uncloak(cloaked)).toBe(text)
  })

  it('takes a key in padded base64 too', async () => {
    const store = strictStore()
    const bytes = Buffer.alloc(32, 0xfb)
    const cloaked = await over(store, bytes.toString('base64')).cloak(text)
    expect(await over(store, bytes.toString('base64url')).uncloak(cloaked)).toBe(text)
  })

  it('refuses a missing or short key at once, without quoting it', () => {
    vi.stubEnv('CLOAK_PRIVATE_KEY', undefined)
    for (const source of [undefined, '', [], {}]) {
      expect(() => jweEncryptor(source)).toThrow('has no key. Set CLOAK_PRIVATE_KEY')
    }
    expect(() => jweEncryptor([newKey, 'hunter2'])).toThrow(
      new TypeError('Cloak key 2 is not 32 bytes in base64. Use generateKey().'),
    )
  })

  it("can be the user's own", async () => {
    const store = strictStore()
    const encryptor = { encrypt: async (plain) => btoa(plain), decrypt: atob }
    const { cloak, uncloak } = createCloak({ detectors, store, encryptor })
    expect(await uncloak(await cloak(text))).toBe(text)
    expect([...store.values].join()).not.toContain('example.com')
  })
})
