export { generateKeyPair, generateSecret } from './generate.ts'
export { type HandleOptions, handleWebhook } from './receive/handle.ts'
export { type WebhookMiddleware, type WebhookOptions, webhook } from './receive/middleware.ts'
export type { VerifyOptions, Webhook, WebhookCheck } from './receive/types.ts'
export { checkWebhook, verifyWebhook } from './receive/verify.ts'
export { type HmacOptions, hmac } from './schemes/hmac.ts'
export {
  discord,
  github,
  linear,
  paddle,
  paystack,
  shopify,
  slack,
  standard,
  stripe,
} from './schemes/providers.ts'
export { twilio } from './schemes/twilio.ts'
export type { WebhookScheme } from './schemes/types.ts'
export { isPublicUrl } from './send/public-url.ts'
export { sendWebhook } from './send/send.ts'
export { signWebhook } from './send/sign.ts'
export type { Attempt as SendAttempt, SendOptions, SendResult, SignOptions } from './send/types.ts'
