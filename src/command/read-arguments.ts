import { readCaptures, type Values } from '../match/patterns/read.ts'
import { didYouMean } from '../primitives/nearest-name.ts'
import type { Part, Signature, Value } from './signature.ts'
import { quoted } from './text.ts'
import { UsageError } from './usage-error.ts'

export interface Arguments extends Values {
  rest: string[]
}

/** Reads the words that are not options, from the command's name on, or throws a `UsageError`. */
export function readArguments(signature: Signature, words: readonly string[]): Arguments {
  const left = [...words]
  const found: Arguments = { params: {}, args: [], rest: left }
  for (const part of signature.parts) {
    const word = takeValue(part, left)
    if (!part.value) continue
    const { params, args } = readValue(signature, part.value, word, part.key)
    Object.assign(found.params, params)
    found.args.push(...args)
  }
  const [extra] = left
  if (extra === undefined || signature.isOpen) return found
  const keys = signature.parts.slice(1).flatMap(({ key }) => key ?? [])
  const hint = keys.includes(keyOf(extra)) ? '' : didYouMean(keyOf(extra), keys)
  throw new UsageError(`${quoted(extra)} is one argument too many.${hint}`, {
    code: 'argument_unexpected',
  })
}

/** The `limit` of `limit=50`. A word without a sign is its own key. */
export function keyOf(word: string): string {
  return word.split('=', 1)[0] as string
}

/** Removes a part's words from those left, and gives its value. Keyed values may come in any order. */
function takeValue({ key, value }: Part, left: string[]): string | undefined {
  if (key === undefined) return left.shift()
  // A literal word with no value has to come next.
  const at = left.findIndex((word, index) => (value ? keyOf(word) === key : !index && word === key))
  if (at < 0) {
    if (value?.isOptional) return undefined
    const found = left[0] === undefined ? '' : `, not ${quoted(left[0])}`
    throw missing(`Expected ${value ? `${key}=${value.label}` : `"${key}"`}${found}.`)
  }
  const [word = ''] = left.splice(at, 1)
  if (word !== key) return word.slice(key.length + 1)
  return value && left.splice(at, 1)[0]
}

function readValue(
  { pattern }: Signature,
  { wildcard, label, isOptional }: Value,
  word: string | undefined,
  key: string | undefined,
): Values {
  const place = key ? ` after "${key}"` : ''
  if (!word && !isOptional) throw missing(`Expected ${label}${place}.`)
  // The shared reader takes segments of a URL, so the word is written as one.
  const encoded = encodeURIComponent((word ?? '').toWellFormed())
  const taken = wildcard.takesRest ? encoded.split('%2F') : [encoded]
  const values = readCaptures({ ...pattern, wildcards: [wildcard] }, taken, 0)
  if (values) return values
  throw new UsageError(`Expected ${label}${place}, not ${quoted(word ?? '')}.`, {
    code: 'argument_invalid',
  })
}

function missing(message: string): UsageError {
  return new UsageError(message, { code: 'argument_missing' })
}
