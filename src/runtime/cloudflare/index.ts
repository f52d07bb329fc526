export * from './d1.ts'
export * from './r2-file.ts'
export * from './stores.ts'
