import { ByteList, type Bytes } from '../byte-list.ts'
import type { Limits } from '../limits.ts'
import { UploadedFile } from '../uploaded-file.ts'
import { type PartHead, textOfPart } from './part-head.ts'
import { FormSplitter } from './splitter.ts'

/**
 * The fields and uploads of a multipart form that is in memory. The runtimes' own parsers disagree:
 * they drop a truncated part, garble a charset, or take an empty file input for text, all in silence.
 */
export function readWholeForm(
  chunks: readonly Bytes[],
  contentType: string,
  limits: Limits,
): [string, string | UploadedFile][] {
  const parts: [PartHead, Bytes[]][] = []
  const splitter = new FormSplitter(contentType, limits, (event) => {
    if (event instanceof Uint8Array) parts.at(-1)?.[1].push(event)
    else if (event !== 'end') parts.push([event, []])
  })
  for (const chunk of chunks) {
    // The search copies a chunk to join it to what it holds back, so it gets a large one in slices.
    for (let at = 0; at < chunk.length; at += sliceSize) {
      splitter.write(chunk.subarray(at, at + sliceSize))
    }
  }
  splitter.end()
  return parts.map(([head, content]) => [head.name, fieldOrFile(head, content)])
}

const sliceSize = 64 * 1024

function fieldOrFile(head: PartHead, content: Bytes[]): string | UploadedFile {
  if (head.filename !== undefined) return new UploadedFile(content, head.filename, head.clientType)
  return textOfPart(head, content.reduce((all, chunk) => all.add(chunk), new ByteList()).join())
}
