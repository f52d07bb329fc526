import { generateKey } from 'dunder/cloak'
import { expect, it, vi } from 'vitest'
import { onEachRuntime } from '../support/server.ts'

const tests = (server) => {
  const send = (method, path, body) => server.fetch(path, { method, body })
  const text = async (...request) => (await send(...request)).text()

  it('detects every kind of value in a JSON body, and restores it', async () => {
    const body = {
      note: '请联系ada@example.com或＋１ ２０２ ５５５ ０１４３ \ud83d',
      rest: [
        '078-05-1120',
        '4242\u00a04242\u00a04242\u00a04242',
        'NL91ABNA0417164300',
        '2001:db8::1',
      ],
      order: '#123456789012',
    }
    const reply = await text('POST', '/bare', JSON.stringify(body))
    expect(JSON.parse(reply.replace(/_[a-z2-7]{20}_/g, '_'))).toEqual({
      cloaked: {
        note: '请联系{{EMAIL_1}}或{{PHONE_1}} \ud83d',
        rest: ['{{SSN_1}}', '{{CARD_1}}', '{{IBAN_1}}', '{{IP_1}}'],
        order: '#123456789012',
      },
      restored: body,
    })
  })

  it('restores from an encrypted vault in a later request, for the same tenant and key only', async () => {
    const many = Array.from({ length: 1500 }, (_, index) => `user${index}@example.com`).join(' ')
    const cloaked = await text('POST', '/tenants/acme', many)
    expect(cloaked).not.toContain('@')
    expect(await text('PUT', '/tenants/acme', cloaked)).toBe(many)
    expect(await text('PUT', '/tenants/rival', cloaked)).toBe(cloaked)
    const refused = await send('PUT', `/tenants/acme?key=${generateKey()}`, cloaked)
    expect(await refused.json()).toMatchObject({ status: 500, code: 'cloak_key_invalid' })
  })

  it('restores a streamed reply', async () => {
    const cloaked = await text('POST', '/tenants/acme', 'ada@example.com')
    expect(await text('POST', '/tenants/acme/reply', `I wrote to ${cloaked} 😀😀😀`)).toBe(
      'I wrote to ada@example.com 😀😀😀',
    )
  })

  it('keeps values out of the console', async () => {
    expect((await server.fetch('/fail/hidden%40example.com')).status).toBe(500)
    await vi.waitFor(() => expect(server.output()).toContain('No account for [EMAIL]'), 20_000)
    expect(server.output()).toContain('GET /fail/[EMAIL] failed')
    expect(server.output()).not.toContain('hidden@')
  })
}

onEachRuntime('cloak', tests, { vars: () => ({ CLOAK_PRIVATE_KEY: generateKey() }) })
