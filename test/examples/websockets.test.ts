import { createJwt } from 'dunder/auth'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { runtimes } from '../support/server.ts'
import { eventually, exampleOf, secret, wranglerSettings } from './example.ts'

const example = exampleOf('websockets', {
  'routes/wrapped.ts': `import { HttpController } from 'dunder'
    import { cors, secureHeaders } from 'dunder/headers'
    import { requestId } from 'hono/request-id'
    import { timing } from 'hono/timing'
    import { Join } from '../app/chat.ts'
    export default class extends HttpController {
      static use = [cors(), secureHeaders(), requestId(), timing()]
      static input = { get: { public: true } }
      get() { return this.inject(Join)(this, { room: 'wrapped', user: 'guest' }) }
    }`,
})

function denoSettings(port) {
  example.write('package.json', example.read('package.json').replace('=8787', `=${port}`))
  return {}
}

const scripts = {
  workers: ['start', wranglerSettings],
  deno: ['start:deno', denoSettings],
  bun: ['start:bun', () => ({})],
}

const handshake = {
  Connection: 'Upgrade',
  Upgrade: 'websocket',
  'Sec-WebSocket-Version': '13',
  'Sec-WebSocket-Key': 'AAAAAAAAAAAAAAAAAAAAAA==',
}

const cookieOf = async (sub, ...rooms) =>
  `session=${await createJwt({ secret }).issue({ sub, rooms })}`

it('passes its own checks', async () => {
  expect(await example.run('check')).toContain('2 routes, no mistakes')
})

it('prints a token for the rooms that are named', async () => {
  const [, claims] = (await example.run('token', 'ada', 'lobby')).split('.')
  expect(JSON.parse(Buffer.from(claims, 'base64url'))).toMatchObject({
    sub: 'ada',
    rooms: ['lobby'],
  })
})

describe.each(runtimes)('on %s', (runtime) => {
  let server
  beforeAll(async () => {
    server = await example.serve(...scripts[runtime])
  })
  afterAll(() => server?.stop())

  async function open(path, headers) {
    const socket = new WebSocket(`ws://127.0.0.1:${server.port}${path}`, { headers })
    onTestFinished(() => socket.close())
    const heard = []
    socket.onmessage = ({ data }) => heard.push(JSON.parse(data))
    const closed = new Promise((resolve) => socket.addEventListener('close', resolve))
    await new Promise((resolve, reject) => {
      socket.onopen = resolve
      socket.onerror = () => reject(new Error(`The socket did not open:\n${server.output()}`))
    })
    const hears = (...messages) => eventually(() => expect(heard).toEqual(messages))
    return { socket, closed, hears }
  }
  const join = async (user, room, query = '') =>
    open(`/rooms/${room}${query}`, { Cookie: await cookieOf(user, room), Origin: server.url })

  it("sends a message to its own room only, under the token's name", async () => {
    const ada = await join('ada', 'lobby', '?user=bob&room=attic')
    const [bob, cleo] = [await join('bob', 'lobby'), await join('cleo', 'attic')]
    ada.socket.send('Hello\n"all"')
    await ada.hears({ user: 'ada', text: 'Hello\n"all"' })
    await bob.hears({ user: 'ada', text: 'Hello\n"all"' })
    cleo.socket.send('Anyone?')
    await cleo.hears({ user: 'cleo', text: 'Anyone?' })
  })

  it('goes on after a member leaves', async () => {
    const [ada, bob] = [await join('ada', 'hall'), await join('bob', 'hall')]
    bob.socket.close(1000)
    expect((await bob.closed).wasClean).toBe(true)
    ada.socket.send('Still here')
    await ada.hears({ user: 'ada', text: 'Still here' })
  })

  it.each([
    ['long text', 'a'.repeat(2001)],
    ['bytes', new Uint8Array(1)],
  ])('closes a socket that sends %s', async (_, message) => {
    const { socket, closed } = await join('ada', 'cellar')
    socket.send(message)
    expect((await closed).code).toBe(4000)
  })

  it('runs the guards before the upgrade', async () => {
    const status = async (headers) =>
      (await server.raw('GET', '/rooms/lobby', { ...handshake, ...headers })).status
    const Cookie = await cookieOf('ada', 'lobby')
    expect(await status({})).toBe(401)
    expect(await status({ Cookie: await cookieOf('ada', 'attic') })).toBe(403)
    expect(await status({ Cookie, Origin: 'https://other.example' })).toBe(403)
  })

  it('answers 426 to a plain request', async () => {
    const headers = { Cookie: await cookieOf('ada', 'lobby') }
    expect((await server.fetch('/rooms/lobby', { headers })).status).toBe(426)
  })

  // On Workers the platform checks the handshake.
  it.runIf(runtime !== 'workers')('answers 400 to a handshake with no key', async () => {
    const headers = { Connection: 'Upgrade', Upgrade: 'websocket' }
    const Cookie = await cookieOf('ada', 'lobby')
    expect((await server.raw('GET', '/rooms/lobby', { ...headers, Cookie })).status).toBe(400)
  })

  it('upgrades below middleware that sets headers', async () => {
    const { socket, hears } = await open('/wrapped', { Origin: server.url })
    socket.send('Through')
    await hears({ user: 'guest', text: 'Through' })
  })
})
