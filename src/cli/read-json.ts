import { readFileSync } from 'node:fs'
import { basename } from 'node:path'
import { decodeText } from '../http/text.ts'
import { Failure } from './failure.ts'

/** Reads JSON as editors save it: UTF-8 or UTF-16, with or without a byte-order mark. A repeated key is refused. */
export function readJson(path: string, shownAs: string): unknown {
  const bytes = readFileSync(path)
  // JSON starts with ASCII, so a zero byte gives away UTF-16 that has no mark.
  const charset = bytes[0] === 0 ? 'utf-16be' : bytes[1] === 0 ? 'utf-16le' : undefined
  let text: string
  try {
    text = decodeText(bytes, charset)
  } catch {
    throw new Failure(`${shownAs} is neither UTF-8 nor UTF-16. Save it as UTF-8.`)
  }
  let value: unknown
  try {
    value = JSON.parse(text)
  } catch (error) {
    throw new Failure(`${shownAs} is not valid JSON: ${(error as Error).message}`)
  }
  // The rest of package.json belongs to other tools, and "//" is often repeated there as a comment.
  const isOurs = ({ keys }: RepeatedKey): boolean =>
    basename(path) !== 'package.json' || keys[0] === 'dunder'
  const repeated = repeatedKeys(text).find(isOurs)
  if (!repeated) return value
  const line = text.slice(0, repeated.index).split(/\r\n?|\n/).length
  throw new Failure(
    `${shownAs}, line ${line}: ${JSON.stringify(repeated.keys.at(-1))} is twice in one object, and only the last would count.\nKeep one. Several values go in a list.`,
  )
}

interface RepeatedKey {
  /** The keys that lead to it, and then itself. */
  keys: string[]
  index: number
}

/** The keys of valid JSON that their object has had before. */
function repeatedKeys(json: string): RepeatedKey[] {
  const repeated: RepeatedKey[] = []
  const open: { seen: Set<string>; current: string }[] = []
  for (const match of json.matchAll(/("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|[{}]/g)) {
    const [token, string = '', colon] = match
    const object = open.at(-1)
    if (token === '{') open.push({ seen: new Set(), current: '' })
    else if (token === '}') open.pop()
    else if (colon && object) {
      object.current = JSON.parse(string)
      if (object.seen.has(object.current))
        repeated.push({ keys: open.map(({ current }) => current), index: match.index })
      object.seen.add(object.current)
    }
  }
  return repeated
}
