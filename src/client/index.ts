export { createClient } from './client.ts'
export type { Client, ClientOptions, DataOf, OptionsOf } from './types/client.ts'
export type { PathOf } from './types/endpoints.ts'
export type { Failure, Problem, Success } from './types/result.ts'
