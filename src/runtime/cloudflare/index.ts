export { d1Database } from './d1.ts'
export { type DurableNamespace, durableStore, StoreObject } from './durable-store.ts'
export { type KvNamespace, kvStore } from './kv-store.ts'
export { r2File } from './r2-file.ts'
