export * from './file-store.ts'
export * from './host-checks.ts'
export * from './local-file.ts'
export * from './sqlite.ts'
