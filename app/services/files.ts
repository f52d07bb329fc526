import { type ServiceScope, token } from 'dunder'
import { r2File, saveToR2 } from 'dunder/cloudflare'
import type { DownloadSource } from 'dunder/download'
import { localFile, saveFile } from 'dunder/fs'
import { dataFolder } from '../env.ts'

/** Where the bytes of attachments are kept. */
export interface Files {
  /** Keeps nothing unless the stream ends well. */
  save(key: string, content: ReadableStream<Uint8Array>): Promise<{ size: number }>
  open(key: string): DownloadSource
  /** Does nothing if there is no such file. */
  delete(key: string): Promise<unknown>
}

export const Files = token<Files>('Files')

/** The part of an R2 binding that is used. */
export type Bucket = Parameters<typeof r2File>[0] & Parameters<typeof saveToR2>[0]

/** R2 on Workers, and a folder on Deno and Bun. */
export function openFiles({ env }: ServiceScope): Files {
  const { FILES } = env
  if (FILES) {
    return {
      save: (key, content) => saveToR2(FILES, key, content),
      open: (key) => r2File(FILES, key),
      delete: (key) => FILES.delete(key),
    }
  }
  const { rm } = process.getBuiltinModule('node:fs/promises')
  const folder = `${dataFolder(env)}/attachments`
  return {
    save: (key, content) => saveFile(folder, key, content),
    open: (key) => localFile(folder, key),
    delete: (key) => rm(`${folder}/${key}`, { force: true }),
  }
}
