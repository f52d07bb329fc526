export { type FileStore, fileStore } from './file-store.ts'
export { canAccess, type ReverseDnsOptions, reverseDns } from './host-checks.ts'
export { fileHandle, type LocalFileOptions, localFile } from './local-file.ts'
export { sqliteDatabase } from './sqlite.ts'
