export { serve } from './serve.ts'
export type { ServeOptions, Server } from './types.ts'
