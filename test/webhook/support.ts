import { createHmac } from 'node:crypto'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { checkWebhook } from 'dunder/webhook'
import { onTestFinished, vi } from 'vitest'

export const url = 'https://app.example/hooks'
export const secret = `whsec_${btoa('a secret of thirty-two bytes....')}`
export const otherSecret = `whsec_${btoa('another one, just as long as it.')}`

/** An HMAC from Node's own crypto, so that expectations do not come from the code under test. */
export const mac = (data, { key = secret, hash = 'sha256', encoding = 'hex' } = {}) =>
  createHmac(hash, key).update(data).digest(encoding)

export const post = (body, headers = {}, to = url) =>
  new Request(to, {
    method: 'POST',
    body,
    headers: { 'Content-Type': 'application/json', ...headers },
  })

/** A request of the default `hmac()` scheme. */
export const signed = (body, headers = {}) => post(body, { 'X-Signature': mac(body), ...headers })

/** `'ok'`, or the refusal's status and code. */
export async function verdict(request, options) {
  const { ok, error } = await checkWebhook(await request, { secret, ...options })
  return ok ? 'ok' : `${error.status} ${error.code}`
}

/** Stops the clock at a Unix time for the rest of the test. */
export function setClock(seconds) {
  vi.useFakeTimers({ toFake: ['Date'] })
  vi.setSystemTime(seconds * 1000)
  onTestFinished(() => vi.useRealTimers())
}

/** A loopback server for one test. `answer` gets Node's response and the count of earlier requests. */
export async function receiver(answer = (response) => response.end('thanks')) {
  const seen = []
  const server = createServer(async (request, response) => {
    const { method, headers } = request
    const body = Buffer.concat(await request.toArray())
    const url = origin + request.url
    const toRequest = () => new Request(url, { method, headers, body: body.length ? body : null })
    answer(response, seen.push({ method, url, headers, body, toRequest }) - 1)
  }).listen(0, '127.0.0.1')
  await once(server, 'listening')
  const origin = `http://127.0.0.1:${server.address().port}`
  onTestFinished(() => void server.close().closeAllConnections())
  return { url: `${origin}/hooks`, seen }
}
