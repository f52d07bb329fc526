import { isIP } from 'node:net'
import { HttpController, proxyDetails, trustProxies } from 'dunder'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { appOf, from } from '../support/app.ts'

class Who extends HttpController {
  get({ request }) {
    return {
      ip: request.ip,
      peer: request.peer,
      url: request.url.href,
      details: proxyDetails(request),
    }
  }
}

const ask = async (clientIp, headers, peer = '10.0.0.1') =>
  (
    await appOf({ '/': Who }, { clientIp }).request(
      'http://app.internal/?q=1',
      { headers },
      from(peer),
    )
  ).json()

const ours = ['10.0.0.0/8', '192.0.2.1', 'fd00::/8', '::ffff:172.16.0.0/108']
const listed = trustProxies(ours)
const standard = trustProxies(ours, { header: 'forwarded', host: true })

describe('a list of proxies', () => {
  it.each([
    ['8.8.8.8', '8.8.8.8'],
    ['1.1.1.1, 8.8.8.8, 192.0.2.1, fd00::2, 172.16.3.4', '8.8.8.8'],
    ['8.8.8.8, 192.168.0.5', '192.168.0.5'],
    ['10.0.0.3,10.0.0.2', '10.0.0.3'],
    ['8.8.8.8:4711', '8.8.8.8'],
    ['[2001:DB8:0::1]:443', '2001:db8::1'],
    ['[2001:db8::1]', '2001:db8::1'],
    ['fe80::1%eth0', 'fe80::1'],
    ['::ffff:8.8.8.8, ::ffff:a00:2', '8.8.8.8'],
    ['8.8.8.8,, ', '8.8.8.8'],
    ['8.8.8.8, unknown, 10.0.0.2', '10.0.0.2'],
    ['', '10.0.0.1'],
    ...['127.1', '0x8.8.8.8', '010.8.8.8', '134744072', '8.8.8.256', '::ffff:010.8.8.8', '<b>'].map(
      (junk) => [junk, '10.0.0.1'],
    ),
  ])('reads X-Forwarded-For: %s as %s', async (value, ip) => {
    expect(await ask(listed, { 'X-Forwarded-For': value })).toMatchObject({ ip, peer: '10.0.0.1' })
  })

  it.each([
    ['for=1.1.1.1, proto=https; For="[2001:db8::1]:80";by=10.0.0.9, for=10.0.0.2', '2001:db8::1'],
    ['for="1.1.1.1, for=8.8.8.8', '8.8.8.8'],
    ['for=1.1.1.1, for=_hidden', '10.0.0.1'],
    ['for=1.1.1.1, proto=https', '10.0.0.1'],
  ])('reads Forwarded: %s as %s', async (Forwarded, ip) => {
    expect((await ask(standard, { Forwarded })).ip).toBe(ip)
  })

  it('reads only the header it was told to', async () => {
    const headers = {
      'X-Forwarded-For': '1.1.1.1',
      Forwarded: 'for=2.2.2.2',
      'X-Real-IP': '3.3.3.3',
    }
    const choices = [listed, standard, trustProxies(ours, { header: 'X-Real-IP' })]
    const answers = await Promise.all(choices.map((choice) => ask(choice, headers)))
    expect(answers.map(({ ip }) => ip)).toEqual(['1.1.1.1', '2.2.2.2', '3.3.3.3'])
  })

  it.each([
    ['a stranger', listed, '11.0.0.1'],
    ['anyone when it is empty', trustProxies([]), '10.0.0.1'],
    ['anyone when there is none', undefined, '10.0.0.1'],
  ])('believes no header from %s', async (_, clientIp, ip) => {
    const headers = { 'X-Forwarded-For': '8.8.8.8', 'X-Forwarded-Proto': 'https' }
    expect(await ask(clientIp, headers, ip)).toMatchObject({ ip, url: 'http://app.internal/?q=1' })
  })

  it('reads 32 hops and no more', async () => {
    const behind = async (hops) =>
      (await ask(listed, { 'X-Forwarded-For': `8.8.8.8${',10.0.0.2'.repeat(hops)}` })).ip
    expect([await behind(31), await behind(32)]).toEqual(['8.8.8.8', '10.0.0.2'])
  })

  it.each([['10.0.0.0/33'], ['10.1'], ['proxy.internal'], ['::/129'], ['10.0.0.0/']])(
    'throws at once for %s',
    (entry) => {
      expect(() => trustProxies([entry])).toThrow(`"${entry}" is not an IP address or CIDR range`)
    },
  )

  it('throws at once for a bare string or a bad header name', () => {
    expect(() => trustProxies('10.0.0.1')).toThrow("takes a list, 'all' or a function")
    expect(() => trustProxies(ours, { header: 'X-Real-IP:' })).toThrow('is not a header name')
  })
})

it('asks a function which addresses are proxies, and takes only true for yes', async () => {
  const headers = { 'X-Forwarded-For': '8.8.8.8, 9.9.9.9' }
  expect(
    (
      await ask(
        trustProxies((address) => address === '10.0.0.1'),
        headers,
      )
    ).ip,
  ).toBe('9.9.9.9')
  expect(
    (
      await ask(
        trustProxies(async () => false),
        headers,
      )
    ).ip,
  ).toBe('10.0.0.1')
})

it.each([
  [{ 'X-Forwarded-For': 'junk, 192.168.0.5, 8.8.8.8, 1.1.1.1' }, '8.8.8.8'],
  [{ 'X-Forwarded-For': '127.0.0.1', 'Client-IP': '8.8.4.4' }, '8.8.4.4'],
  [{ 'X-Forwarded-For': '192.168.0.5' }, '10.0.0.1'],
])("'all' takes the first public address of %j", async (headers, ip) => {
  expect((await ask(trustProxies('all'), headers)).ip).toBe(ip)
})

it.each([
  [
    listed,
    { 'X-Forwarded-Proto': 'HTTPS', 'X-Forwarded-Host': 'evil.example' },
    'https://app.internal',
  ],
  [listed, { 'X-Forwarded-Proto': 'javascript' }, 'http://app.internal'],
  [
    standard,
    { Forwarded: 'host=evil.example, proto=https;host="shop.example:8443"' },
    'https://shop.example:8443',
  ],
  [standard, { Forwarded: 'host="a@evil.example/"' }, 'http://app.internal'],
  [standard, { Forwarded: 'host="shop.example:99999"' }, 'http://app.internal'],
])('gives the URL that the client used (%#)', async (clientIp, headers, origin) => {
  expect((await ask(clientIp, headers)).url).toBe(`${origin}/?q=1`)
})

it.each([
  [{}, undefined],
  [{ Via: '1.1 edge' }, { via: '1.1 edge', forwardedFor: [] }],
  [{ 'X-Forwarded-For': '8.8.8.8, junk' }, { forwardedFor: ['8.8.8.8', 'junk'] }],
  [{ Forwarded: 'for="[::1]", by=x' }, { forwardedFor: ['[::1]', 'unknown'] }],
])('reports what %j claims', async (headers, details) => {
  expect((await ask(undefined, headers)).details).toEqual(details)
})

describe('whatever the client writes', () => {
  const piece = fc.oneof(
    fc.ipV4Extended(),
    fc.ipV6(),
    fc.string({ maxLength: 3 }),
    fc.constantFrom(...',;"[]:%', 'for=', 'host=', 'proto=', '10.0.0.2'),
  )
  const written = fc.array(piece).map((pieces) => pieces.join(''))
  const always = (check) => fc.assert(fc.asyncProperty(written, check), { seed: 1, numRuns: 500 })

  it('the address that our proxy appends wins', () =>
    always(async (text) => {
      expect((await ask(listed, { 'X-Forwarded-For': `${text}, 8.8.8.8` })).ip).toBe('8.8.8.8')
      expect((await ask(standard, { Forwarded: `${text}, for=8.8.8.8` })).ip).toBe('8.8.8.8')
    }))

  it('the answer is an address', () =>
    always(async (text) => {
      for (const clientIp of [listed, standard, trustProxies('all')]) {
        const { ip } = await ask(clientIp, { 'X-Forwarded-For': text, Forwarded: `for=${text}` })
        expect(isIP(ip)).not.toBe(0)
      }
    }))

  // At this size, a parser that is not linear would run for hours.
  it.each([...',;" :1['])('two million %j are got through', async (character) => {
    const text = character.repeat(2_000_000)
    const headers = { 'X-Forwarded-For': `x${text}x`, Forwarded: `for="${text};host=${text}/` }
    for (const clientIp of [listed, standard])
      expect((await ask(clientIp, headers)).ip).toBe('10.0.0.1')
  })
})
