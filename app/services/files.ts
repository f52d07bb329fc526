import { type ServiceScope, token } from 'dunder'
import { r2File } from 'dunder/cloudflare'
import type { DownloadSource } from 'dunder/download'
import { localFile } from 'dunder/fs'
import { dataFolder } from '../env.ts'

/** Where the bytes of attachments are kept. */
export interface Files {
  put(key: string, file: Blob): Promise<unknown>
  open(key: string): DownloadSource
  delete(key: string): Promise<unknown>
}

export const Files = token<Files>('Files')

/** The part of an R2 binding that is used. */
export type Bucket = Parameters<typeof r2File>[0] & Pick<Files, 'put'>

/** R2 on Workers, and a folder on Deno and Bun. */
export function openFiles({ env }: ServiceScope): Files {
  const { FILES } = env
  if (FILES) {
    return {
      put: (key, file) => FILES.put(key, file),
      open: (key) => r2File(FILES, key),
      delete: (key) => FILES.delete(key),
    }
  }
  const { mkdir, rm, writeFile } = process.getBuiltinModule('node:fs/promises')
  const folder = `${dataFolder(env)}/attachments`
  return {
    async put(key, file) {
      await mkdir(folder, { recursive: true })
      await writeFile(`${folder}/${key}`, await file.bytes())
    },
    open: (key) => localFile(folder, key),
    delete: (key) => rm(`${folder}/${key}`),
  }
}
