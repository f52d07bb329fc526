import { text } from '../../http/responses.ts'
import { base64 } from '../bytes.ts'
import { isFields } from './places.ts'
import type { WebhookScheme } from './types.ts'

/** Standard Webhooks and Svix. The secret is `whsec_` and base64, as `generateSecret` makes it. */
export const standard: WebhookScheme = {
  name: 'standard',
  encoding: 'base64',
  signature: [
    { header: 'webhook-signature', prefix: 'v1,', separator: ' ' },
    { header: 'svix-signature', prefix: 'v1,', separator: ' ' },
  ],
  timestamp: [{ header: 'webhook-timestamp' }, { header: 'svix-timestamp' }],
  id: [{ header: 'webhook-id' }, { header: 'svix-id' }],
  event: { field: 'type' },
  signed: ({ id, timestamp, body }) => [`${id}.${timestamp}.`, body],
  key: (secret) => base64.read(secret.replace(/^whsec_/, '')),
}

/** GitHub, with either content type. Neither the event nor the id is signed. */
export const github: WebhookScheme = {
  name: 'github',
  signature: { header: 'X-Hub-Signature-256', prefix: 'sha256=' },
  event: { header: 'X-GitHub-Event' },
  id: { header: 'X-GitHub-Delivery' },
  jsonField: 'payload',
}

/** Stripe. The secret is the endpoint's signing secret, `whsec_` included. */
export const stripe: WebhookScheme = {
  name: 'stripe',
  signature: { header: 'Stripe-Signature', prefix: 'v1=', separator: ',' },
  timestamp: { header: 'Stripe-Signature', prefix: 't=', separator: ',' },
  signed: ({ timestamp, body }) => [`${timestamp}.`, body],
  event: { field: 'type' },
  id: { field: 'id' },
}

/** Slack's events, interactions and slash commands. A command's event is its name, such as `/bill`. */
export const slack: WebhookScheme = {
  name: 'slack',
  signature: { header: 'X-Slack-Signature', prefix: 'v0=' },
  timestamp: { header: 'X-Slack-Request-Timestamp' },
  signed: ({ timestamp, body }) => [`v0:${timestamp}:`, body],
  event: [{ field: ['event', 'type'] }, { field: 'type' }, { field: 'command' }],
  id: { field: 'event_id' },
  jsonField: 'payload',
  handshake(body) {
    if (!isFields(body) || body.type !== 'url_verification') return undefined
    return typeof body.challenge === 'string' ? text(body.challenge) : undefined
  },
  isProbe: (form) => form.getAll('ssl_check').includes('1'),
}

/** Shopify's webhooks, and its Events, whose headers have no `X-`. Neither the topic nor the id is signed. */
export const shopify: WebhookScheme = {
  name: 'shopify',
  encoding: 'base64',
  signature: [{ header: 'X-Shopify-Hmac-Sha256' }, { header: 'Shopify-Hmac-Sha256' }],
  event: [{ header: 'X-Shopify-Topic' }, { header: 'Shopify-Topic' }],
  id: [{ header: 'X-Shopify-Webhook-Id' }, { header: 'Shopify-Webhook-Id' }],
}

/** Paystack. The secret is the account's secret key. */
export const paystack: WebhookScheme = {
  name: 'paystack',
  algorithm: 'SHA-512',
  signature: { header: 'X-Paystack-Signature' },
  event: { field: 'event' },
}

/** Paddle Billing, with the five seconds of tolerance that Paddle's own SDK has. */
export const paddle: WebhookScheme = {
  name: 'paddle',
  signature: { header: 'Paddle-Signature', prefix: 'h1=', separator: ';' },
  timestamp: { header: 'Paddle-Signature', prefix: 'ts=', separator: ';' },
  tolerance: 5,
  signed: ({ timestamp, body }) => [`${timestamp}:`, body],
  event: { field: 'event_type' },
  id: { field: 'event_id' },
}

/** Linear. The time is read from the body, which is signed; the event and the id are not. */
export const linear: WebhookScheme = {
  name: 'linear',
  signature: { header: 'Linear-Signature' },
  timestamp: { field: 'webhookTimestamp', numeric: true },
  timestampUnit: 'milliseconds',
  tolerance: 60,
  event: { header: 'Linear-Event' },
  id: { header: 'Linear-Delivery' },
}

/** Discord. The secret is the application's public key, or a private key to sign with. */
export const discord: WebhookScheme = {
  name: 'discord',
  algorithm: 'Ed25519',
  signature: { header: 'X-Signature-Ed25519' },
  timestamp: { header: 'X-Signature-Timestamp' },
  tolerance: Infinity,
  signed: ({ timestamp, body }) => [timestamp, body],
  event: { field: 'type', numeric: true },
  // A PING is type 1 among interactions. Among webhook events it is type 0, and type 1 is an event.
  handshake(body) {
    if (!isFields(body) || 'event' in body) return undefined
    if (body.type === 0) return new Response(null, { status: 204 })
    return body.type === 1 ? Response.json({ type: 1 }) : undefined
  },
}
