export { download } from './download.ts'
export { FileChangedError } from './errors.ts'
export { type Offload, xAccelRedirect, xSendfile } from './offload.ts'
export {
  type SignLinkOptions,
  signLink,
  type VerifyLinkOptions,
  verifyLink,
} from './signed-link.ts'
export type {
  ByteRange,
  DownloadFile,
  DownloadOptions,
  DownloadResponse,
  DownloadSource,
  FileOpener,
  Served,
  Transfer,
} from './types.ts'
