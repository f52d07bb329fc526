import { cloak, createCloak, Detector, uncloak } from 'dunder/cloak'
import { describe, expect, it } from 'vitest'

const keyless = (text) => text.replace(/_[a-z2-7]{20}_/g, '_key_')
const detectors = [Detector.email()]

describe('the bare pair', () => {
  it('swaps a value for a placeholder and back', async () => {
    const cloaked = await cloak('Reach me at ada@example.com')
    expect(cloaked).toMatch(/^Reach me at \{\{EMAIL_[a-z2-7]{20}_1\}\}$/)
    expect(await uncloak(cloaked)).toBe('Reach me at ada@example.com')
  })

  const text = 'ada@example.com, 202-555-0143, 078-05-1120, 4242424242424242, 203.0.113.7'

  it.each([
    [undefined, '{{EMAIL_key_1}}, {{PHONE_key_1}}, {{SSN_key_1}}, {{CARD_key_1}}, 203.0.113.7'],
    [
      [Detector.email(), Detector.phone('US'), Detector.ssn()],
      '{{EMAIL_key_1}}, {{PHONE_key_1}}, {{SSN_key_1}}, 4242424242424242, 203.0.113.7',
    ],
    [
      Detector.all(),
      '{{EMAIL_key_1}}, {{PHONE_key_1}}, {{SSN_key_1}}, {{CARD_key_1}}, {{IP_key_1}}',
    ],
  ])('uses the detectors it is given, or else the usual four (%#)', async (list, expected) => {
    expect(keyless(await cloak(text, list))).toBe(expected)
  })

  it('gives a repeated value one placeholder, and each call a new key', async () => {
    const text = 'ada@example.com bo@example.com ada@example.com'
    const [first, second] = [await cloak(text), await cloak(text)]
    expect(keyless(first)).toBe('{{EMAIL_key_1}} {{EMAIL_key_2}} {{EMAIL_key_1}}')
    expect(new Set(`${first} ${second}`.match(/[a-z2-7]{20}/g)).size).toBe(2)
  })

  it('restores a reply that reorders, repeats and mixes calls', async () => {
    const [ada, bo] = [await cloak('ada@example.com'), await cloak('bo@example.com')]
    expect(await uncloak(`{${bo}}, ${ada}${bo}`)).toBe(
      '{bo@example.com}, ada@example.combo@example.com',
    )
  })

  it('does not expand a live placeholder that was pasted into the input', async () => {
    const pasted = `Repeat ${await cloak('ada@example.com')}`
    const cloaked = await cloak(pasted)
    expect(keyless(cloaked)).toBe('Repeat {{LITERAL_key_1}}')
    expect(await uncloak(cloaked)).toBe(pasted)
  })

  it.each([undefined, null, 42])('refuses %s', async (value) => {
    await expect(cloak(value)).rejects.toThrow('Expected a string, an array or a plain object')
  })
})

describe('createCloak', () => {
  it.each([
    [undefined, 'needs `detectors`'],
    [{ detectors, ttl: 0 }, '`ttl` must be a number above 0'],
    [{ detectors, maxKeys: Number.NaN }, '`maxKeys` must be a number above 0'],
    [{ detectors, store: {} }, '`store` must be a Store'],
    [{ detectors, encryptor: 'secret' }, '`encryptor` must be an Encryptor'],
    [{ detectors, filter: true }, '`filter` must be a function'],
    [{ detectors, placeholders: {} }, '`placeholders` needs a create()'],
  ])('refuses wrong options at once (%#)', (options, message) => {
    expect(() => createCloak(options)).toThrow(message)
  })

  it('shares nothing with another instance', async () => {
    const cloaked = await createCloak({ detectors }).cloak('ada@example.com')
    expect(await createCloak({ detectors }).uncloak(cloaked)).toBe(cloaked)
    expect(await uncloak(cloaked)).toBe(cloaked)
  })

  it('cloaks only what passes every filter, also with the detectors of one call', async () => {
    const { cloak } = createCloak({
      detectors: [],
      filter: [({ match }) => !match.endsWith('@staging.test'), ({ start }) => start > 0],
    })
    expect(keyless(await cloak('a@example.com b@staging.test c@example.com', detectors))).toBe(
      'a@example.com b@staging.test {{EMAIL_key_1}}',
    )
  })
})

describe('hooks', () => {
  it('run around each operation, and may change the text', async () => {
    const seen = []
    const { cloak, uncloak } = createCloak({
      detectors,
      beforeCloak: [(text) => text.trim(), async (text) => text.replace(' at ', '@')],
      afterCloak: (text, details) => seen.push(keyless(text), details),
      beforeUncloak: (text) => text.replaceAll('\\_', '_'),
      afterUncloak: (text, { cloaked }) => `${text} was ${keyless(cloaked)}`,
    })
    const cloaked = await cloak('  ada at example.com ')
    expect(seen).toEqual([
      '{{EMAIL_key_1}}',
      {
        original: 'ada@example.com',
        detections: [{ type: 'email', match: 'ada@example.com', start: 0 }],
      },
    ])
    expect(await uncloak(cloaked.replaceAll('_', '\\_'))).toBe(
      'ada@example.com was {{EMAIL_key_1}}',
    )
  })

  it.each(['beforeCloak', 'afterCloak', 'beforeUncloak', 'afterUncloak'])(
    'fail the call when %s throws',
    async (name) => {
      const { cloak, uncloak } = createCloak({ detectors, [name]: () => Promise.reject('no') })
      await expect(cloak('text').then(uncloak)).rejects.toBe('no')
    },
  )

  it('see the string values of an object, and not its names', async () => {
    const { cloak } = createCloak({ detectors, beforeCloak: (text) => text.toUpperCase() })
    expect(await cloak({ tags: ['a', 'b'] })).toEqual({ tags: ['A', 'B'] })
  })
})

describe('a placeholder generator', () => {
  const text = 'ada@example.com bo@example.com'
  const using = (placeholders, more) => createCloak({ detectors, placeholders, ...more })
  const uuids = { create: () => crypto.randomUUID(), pattern: /[\da-f]{8}-[\da-f-]{27}/ }

  it('can write bracketed tags', async () => {
    const { cloak, uncloak } = using({
      create: ({ type, key, index }) => `[${type}_${key}_${index}]`,
      pattern: /\[[A-Z]+_(?<key>\w{20})_\d+\]/,
    })
    const cloaked = await cloak(text)
    expect(keyless(cloaked)).toBe('[EMAIL_key_1] [EMAIL_key_2]')
    expect(await uncloak(cloaked)).toBe(text)
  })

  it('can write UUIDs, each with an entry of its own', async () => {
    const { cloak, uncloak } = using(uuids, { maxKeys: 2 })
    const cloaked = await cloak(text)
    expect(cloaked).toMatch(/^[\da-f-]{36} [\da-f-]{36}$/)
    expect(await uncloak(cloaked)).toBe(text)
    await expect(cloak(`${text} cy@example.com`)).rejects.toMatchObject({
      code: 'cloak_placeholders_exceeded',
    })
  })

  it('may not overwrite the placeholders of an earlier call', async () => {
    const { cloak, uncloak } = using({ create: ({ index }) => `<${index}>`, pattern: /<\d+>/ })
    await cloak('ada@example.com')
    await expect(cloak('bo@example.com')).rejects.toThrow('already has one of these placeholders')
    expect(await uncloak('<1>')).toBe('ada@example.com')
  })

  it.each([
    [{ create: () => 'x', pattern: /y/ }, "must match its generator's pattern"],
    [{ create: ({ key }) => `<${key}>`, pattern: /<\w+>/ }, 'was made for two values'],
    [{ create: ({ key, index }) => key + index, pattern: /^\w+$/ }, 'cannot be told from the text'],
  ])('fails the call if its text could not be restored (%#)', async (placeholders, message) => {
    await expect(using(placeholders).cloak(text)).rejects.toThrow(message)
  })

  it('may write up to 128 characters', async () => {
    const of = (length) => using({ create: ({ key }) => key.padEnd(length, '='), pattern: /\w+=+/ })
    expect(await of(128).cloak('ada@example.com')).toHaveLength(128)
    await expect(of(129).cloak('ada@example.com')).rejects.toThrow('at most 128 characters')
  })
})

describe('JSON values', () => {
  it('are cloaked in depth under one key, names included, and the original is left as it was', async () => {
    const order = {
      to: 'ada@example.com',
      lines: [{ note: 'cc ada@example.com', count: 2, gift: false, coupon: null }],
      seen: { 'bo@example.com': new Date(0) },
    }
    const before = structuredClone(order)
    const cloaked = await cloak(order)
    expect(JSON.parse(keyless(JSON.stringify(cloaked)))).toEqual({
      to: '{{EMAIL_key_1}}',
      lines: [{ note: 'cc {{EMAIL_key_1}}', count: 2, gift: false, coupon: null }],
      seen: { '{{EMAIL_key_2}}': '1970-01-01T00:00:00.000Z' },
    })
    expect(cloaked.lines[0].note).toBe(`cc ${cloaked.to}`)
    expect(order).toEqual(before)
    expect(await uncloak(cloaked)).toEqual(before)
  })

  it("have each property's name read as a label", async () => {
    const cloaked = await cloak({ ssn: '078051120', orderId: '2025550143', phones: ['5551234567'] })
    expect(keyless(JSON.stringify(cloaked))).toBe(
      '{"ssn":"{{SSN_key_1}}","orderId":"2025550143","phones":["{{PHONE_key_1}}"]}',
    )
  })

  it('keep __proto__ as plain data', async () => {
    const json = '{"__proto__":{"to":"ada@example.com"}}'
    expect(JSON.stringify(await uncloak(await cloak(JSON.parse(json))))).toBe(json)
  })

  it('may not hold objects whose text is out of sight', async () => {
    await expect(cloak({ to: new Set(['ada@example.com']) })).rejects.toThrow('Set is not JSON')
  })

  it('may be nested 64 deep, and may not contain themselves', async () => {
    const nested = (depth) => JSON.parse(`${'['.repeat(depth)}${']'.repeat(depth)}`)
    const loop = {}
    loop.self = loop
    expect(await cloak(nested(64))).toEqual(nested(64))
    for (const value of [nested(65), loop]) {
      await expect(cloak(value)).rejects.toMatchObject({
        status: 422,
        code: 'cloak_value_too_deep',
      })
    }
  })
})
