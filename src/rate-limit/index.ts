export { rateLimit } from './middleware.ts'
export { RateLimiter } from './rate-limiter.ts'
export type {
  Client as RateLimitClient,
  RateLimiterOptions,
  RateLimitOptions,
  RateLimitResult,
  RateLimitScope,
} from './types.ts'
