import { once } from 'node:events'
import { createServer } from 'node:http'
import { createClient } from 'redis'

/**
 * Upstash's REST protocol on loopback, in front of a real Redis. `requests` counts round trips;
 * `repliesToLose` drops that many connections after their commands have run.
 */
export async function startUpstashBridge(redisUrl) {
  const socket = { reconnectStrategy: () => 50 }
  const redis = createClient({ url: redisUrl, disableOfflineQueue: true, socket })
  await redis.on('error', () => {}).connect()
  const bridge = { token: 'bridge-token', requests: 0, repliesToLose: 0 }

  const server = createServer(async (request, response) => {
    bridge.requests++
    const send = (status, body) =>
      response.writeHead(status, { 'Content-Type': 'application/json' }).end(JSON.stringify(body))
    const body = JSON.parse(Buffer.concat(await request.toArray()))
    if (request.headers.authorization !== `Bearer ${bridge.token}`) {
      return send(401, { error: 'Unauthorized' })
    }
    const inBase64 = request.headers['upstash-encoding'] === 'base64'
    const encode = (result) =>
      inBase64 && typeof result === 'string' && result !== 'OK'
        ? Buffer.from(result).toString('base64')
        : result
    const run = (command) =>
      redis.sendCommand(command.map(String)).then(
        (result) => ({ result: encode(result) }),
        (error) => ({ error: error.message }),
      )
    const reply = await (request.url === '/pipeline' ? Promise.all(body.map(run)) : run(body))
    if (bridge.repliesToLose === 0) return send(reply.error ? 400 : 200, reply)
    bridge.repliesToLose--
    request.socket.destroy()
  })
  await once(server.listen({ port: 0, host: '127.0.0.1', backlog: 2048 }), 'listening')

  return Object.assign(bridge, {
    url: `http://127.0.0.1:${server.address().port}`,
    stop() {
      server.close().closeAllConnections()
      redis.destroy()
    },
  })
}
