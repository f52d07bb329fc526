export { type DurableNamespace, durableStore, StoreObject } from './durable-store.ts'
export { type KvNamespace, kvStore } from './kv-store.ts'
