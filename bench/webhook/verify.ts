// From a Request with a 1 KB JSON body to its verified, parsed payload.
import { deepStrictEqual, rejects } from 'node:assert'
import {
  generateSecret,
  github,
  signWebhook,
  standard,
  verifyWebhook,
  type WebhookScheme,
} from 'dunder/webhook'
import { Webhook } from 'standardwebhooks'
import { compare, report } from '../measure.ts'

type Receiver = (request: Request) => Promise<unknown>

// Bun and Deno would resolve the package's name to its Node build.
const nodeBuild = import.meta.resolve('@octokit/webhooks-methods')
const octokit: typeof import('@octokit/webhooks-methods') = await import(
  new URL('../dist-web/index.js', nodeBuild).href
)

const url = 'https://app.example/hooks'
const secret = generateSecret()
const lines = Array.from({ length: 12 }, (_, id) => ({ id, sku: `sku-${id}`, amount: id * 100 }))
const data = { type: 'invoice.paid', lines, note: '' }
data.note = 'x'.repeat(1024 - JSON.stringify(data).length)
const body = JSON.stringify(data)

async function race(scheme: WebhookScheme, peers: Record<string, Receiver>): Promise<void> {
  const signed = await signWebhook(url, { scheme, secret, event: data.type, payload: body })
  const headers = { ...Object.fromEntries(signed.headers), 'content-length': '1024' }
  const arrive = (text = body): Request => new Request(url, { method: 'POST', headers, body: text })
  const receivers: [string, Receiver][] = Object.entries({
    Dunder: async (request: Request) => (await verifyWebhook(request, { scheme, secret })).payload,
    ...peers,
  })
  for (const [, receive] of receivers) {
    deepStrictEqual(await receive(arrive()), data)
    await rejects(receive(arrive(body.replace('xx', 'xy'))))
  }
  const contenders = (operation: (receive: Receiver) => unknown): Record<string, () => unknown> =>
    Object.fromEntries(receivers.map(([name, receive]) => [name, () => operation(receive)]))

  const one = contenders((receive) => receive(arrive()))
  report(`${scheme.name}, one at a time`, await compare(one, { rounds: 15 }))
  const many = contenders((receive) =>
    Promise.all(Array.from({ length: 32 }, () => receive(arrive()))),
  )
  report(`${scheme.name}, batches of 32 at once`, await compare(many, { rounds: 15 }))
}

// The least that any verifier on Web Crypto must do: one call with a key already imported.
const keyBytes = Buffer.from(secret.slice('whsec_'.length), 'base64')
const algorithm = { name: 'HMAC', hash: 'SHA-256' }
const key = await crypto.subtle.importKey('raw', keyBytes, algorithm, false, ['verify'])

async function bareWebCrypto(request: Request): Promise<unknown> {
  const header = (name: string): string => request.headers.get(`webhook-${name}`) ?? ''
  const text = await request.text()
  const signed = Buffer.from(`${header('id')}.${header('timestamp')}.${text}`)
  const signature = Buffer.from(header('signature').slice('v1,'.length), 'base64')
  if (!(await crypto.subtle.verify('HMAC', key, signature, signed)))
    throw new Error('Bad signature')
  return JSON.parse(text)
}

const verifier = new Webhook(secret)
await race(standard, {
  standardwebhooks: async (request) =>
    verifier.verify(await request.text(), Object.fromEntries(request.headers)),
  'bare Web Crypto': bareWebCrypto,
})

await race(github, {
  'octokit (Web Crypto)': async (request) => {
    const text = await request.text()
    const signature = request.headers.get('X-Hub-Signature-256') ?? ''
    if (!(await octokit.verify(secret, text, signature))) throw new Error('Bad signature')
    return JSON.parse(text)
  },
})
