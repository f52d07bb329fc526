import { memoryStore } from 'dunder/store'
import { discord, generateKeyPair, signWebhook, slack } from 'dunder/webhook'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { fronts, shown } from './fronts.ts'
import { otherSecret, post, secret, url } from './support.ts'

const keys = await generateKeyPair()
const form = { 'Content-Type': 'application/x-www-form-urlencoded' }
const challenge = '{"type":"url_verification","challenge":"c123"}'
const bySlack = (payload, more) => signWebhook(url, { scheme: slack, secret, payload, ...more })
const byDiscord = (payload, key = keys.privateKey) =>
  signWebhook(url, { scheme: discord, secret: key, payload })

describe.each(fronts)('%s', (_, front) => {
  const receiver = (options) => {
    const fetch = front({ otherEvents: 'ignore', ...options }, () => 'handled')
    return async (request) => shown(fetch(await request))
  }
  const forSlack = (options) => receiver({ scheme: slack, secret, ...options })
  const forDiscord = (options) => receiver({ scheme: discord, secret: keys.publicKey, ...options })

  it.each([
    { events: ['app_mention'] },
    { events: ['app_mention'], otherEvents: 'refuse' },
    { schema: z.object({ event: z.object({}) }) },
  ])("answers Slack's challenge when the handler will not get it: %#", async (options) => {
    expect(await forSlack(options)(bySlack(challenge))).toBe('200 c123')
  })

  it.each([{}, { events: ['url_verification'] }])(
    'leaves every copy of a challenge to a handler that takes it: %j',
    async (options) => {
      const send = forSlack({ ...options, store: memoryStore() })
      expect(await send(bySlack(challenge))).toBe('200 handled')
      expect(await send(bySlack(challenge))).toBe('200 handled')
    },
  )

  it('refuses a handshake that is not rightly signed', async () => {
    const send = forSlack({ events: ['/bill'] })
    const invalid = '401 webhook_signature_invalid'
    expect(await send(post(challenge))).toBe('401 webhook_signature_missing')
    expect(await send(bySlack(challenge, { secret: otherSecret }))).toBe(invalid)
    expect(await send(bySlack('ssl_check=1', { secret: otherSecret, as: 'form' }))).toBe(invalid)
    const { privateKey } = await generateKeyPair()
    expect(await forDiscord({ events: ['2'] })(byDiscord('{"type":1}', privateKey))).toBe(invalid)
  })

  it.each(['token=abc', 'command=%2Fbill', 'payload=%7B%22command%22%3A%22%2Fbill%22%7D'])(
    'answers ssl_check with %s, and runs no handler',
    async (more) => {
      for (const send of [forSlack({ events: ['/bill'] }), forSlack({})]) {
        expect(await send(post(`ssl_check=1&${more}`, form))).toBe('200')
        expect(await send(bySlack(`ssl_check=1&${more}`, { as: 'form' }))).toBe('200')
      }
    },
  )

  it('takes nothing else for ssl_check', async () => {
    const send = forSlack({})
    for (const body of ['command=%2Fbill', 'ssl_check=0', `ssl_check=1&a=${'a'.repeat(4096)}`]) {
      expect(await send(post(body, form))).toBe('401 webhook_signature_missing')
    }
    expect(await send(bySlack('{"text":"&ssl_check=1&"}', { headers: form }))).toBe('200 handled')
  })

  it.each([
    ['2', '{"type":1}', '200 {"type":1}'],
    ['1', '{"version":1,"type":0}', '204'],
    ['1', '{"version":1,"type":1,"event":{"type":"ENTITLEMENT_CREATE"}}', '200 handled'],
    ['2', '{"version":1,"type":1,"event":{"type":"ENTITLEMENT_CREATE"}}', '200 ignored'],
    ['1', '{"type":1}', '200 handled'],
  ])("with Discord's event %s, answers %s with %s", async (events, body, expected) => {
    expect(await forDiscord({ events })(byDiscord(body))).toBe(expected)
  })
})
