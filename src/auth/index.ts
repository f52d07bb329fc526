export { type Csrf, type CsrfOptions, createCsrf } from './csrf.ts'
export { createJwt } from './jwt.ts'
export type { Jwt, JwtOptions, RegisteredClaims } from './jwt-types.ts'
