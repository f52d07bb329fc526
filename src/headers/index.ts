export { type CorsOptions, cors } from './cors.ts'
export { type SecureHeadersOptions, secureHeaders } from './secure-headers.ts'
