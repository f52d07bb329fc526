import { mimes } from 'mrmime'
import { extensionOf } from './filename.ts'

export const unknownType = 'application/octet-stream'

const office = 'application/vnd.openxmlformats-officedocument'

/** mrmime leaves out vendor and `x-` types. These are the ones that people download. */
const vendorTypes: Record<string, string> = {
  '7z': 'application/x-7z-compressed',
  apk: 'application/vnd.android.package-archive',
  avi: 'video/x-msvideo',
  bz2: 'application/x-bzip2',
  docx: `${office}.wordprocessingml.document`,
  flac: 'audio/flac',
  ico: 'image/vnd.microsoft.icon',
  m3u8: 'application/vnd.apple.mpegurl',
  mkv: 'video/x-matroska',
  odp: 'application/vnd.oasis.opendocument.presentation',
  ods: 'application/vnd.oasis.opendocument.spreadsheet',
  odt: 'application/vnd.oasis.opendocument.text',
  ppt: 'application/vnd.ms-powerpoint',
  pptx: `${office}.presentationml.presentation`,
  rar: 'application/vnd.rar',
  tar: 'application/x-tar',
  vcf: 'text/vcard',
  xls: 'application/vnd.ms-excel',
  xlsx: `${office}.spreadsheetml.sheet`,
  xz: 'application/x-xz',
}

/** The media type of a file name's extension, if it has a known one. */
export function mediaTypeOf(name: string): string | undefined {
  const extension = extensionOf(name).slice(1).toLowerCase()
  const type = [vendorTypes, mimes].find((table) => Object.hasOwn(table, extension))?.[extension]
  return type?.startsWith('text/') ? `${type}; charset=utf-8` : type
}

/** Whether a browser that shows this type would run scripts in it: HTML, SVG and other XML. */
export function canRunScripts(type: string): boolean {
  return /[/+](?:html|xml|xsl)\b|^multipart\//i.test(type)
}
