import { createHash } from 'node:crypto'
import { memoryStore } from 'dunder/store'
import { github, handleWebhook, signWebhook, twilio } from 'dunder/webhook'
import { describe, expect, it } from 'vitest'

// The SHA-256 of "github\n/hooks\nd1".
const key = 'webhook:3ce3412e14c170688a779e2b4326981b1e513a8ae86d288ad8ebd000e979e047'

/** Delivers d1 to a store that holds these records, and gives the status and the records after. */
async function deliver(records) {
  const set = (key, value) => void Object.assign(records, { [key]: value })
  const store = {
    get: (key) => records[key],
    set,
    add: (key, value) => !(key in records) && !set(key, value),
  }
  const options = { scheme: github, secret: 's' }
  const request = await signWebhook('https://app.example/hooks', { ...options, id: 'd1' })
  const handler = () => new Response(null, { status: 202 })
  return { status: (await handleWebhook(request, { ...options, store }, handler)).status, records }
}

describe('de-duplication records, version 1', () => {
  it('reads a handled delivery', async () => {
    expect((await deliver({ [`${key}:done`]: '{"version":1}' })).status).toBe(200)
  })

  it('reads a lease', async () => {
    const lease = '{"version":1,"holder":"5b0e7f0c-6a57-4c7e-9d54-0d6f3f4f2a11"}'
    expect((await deliver({ [`${key}:lease`]: lease })).status).toBe(409)
  })

  it('writes both', async () => {
    expect(await deliver({})).toEqual({
      status: 202,
      records: {
        [`${key}:lease`]: expect.stringMatching(/^\{"version":1,"holder":"[\da-f-]{36}"\}$/),
        [`${key}:done`]: '{"version":1}',
      },
    })
  })
})

it.each([
  ['', 'twilio\n/ivr\nDigits=1'],
  ['?step=1', 'twilio\n/ivr?step=1\nDigits=1'],
])('finds a delivery of Twilio to /ivr%s by its digest', async (query, identity) => {
  const store = memoryStore()
  store.set(
    `webhook:${createHash('sha256').update(identity).digest('hex')}:done`,
    '{"version":1}',
    60,
  )
  const options = { scheme: twilio, secret: 's' }
  const sent = { ...options, as: 'form', payload: { Digits: '1' } }
  const request = await signWebhook(`https://app.example/ivr${query}`, sent)
  const response = await handleWebhook(request, { ...options, store }, () => {})
  expect(response.headers.get('Webhook-Outcome')).toBe('duplicate')
})
