export { type DenoKv, denoKvStore } from './kv-store.ts'
