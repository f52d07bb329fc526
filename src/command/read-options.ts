import { didYouMean } from '../primitives/nearest-name.ts'
import { convert, type Option, valueLabel } from './options.ts'
import { keyOf } from './read-arguments.ts'
import { quoted } from './text.ts'
import { UsageError } from './usage-error.ts'

/** An option on the command line, with the value that was joined to it, if one was. */
type GivenOption = [option: Option, text: string | undefined]

/** Separates the options from the other words, or throws a `UsageError`. */
export function readOptions(
  known: Option[],
  words: readonly string[],
): { options: Record<string, unknown>; others: string[] } {
  const given = new Map(known.map((option): [Option, unknown[]] => [option, []]))
  let others: string[] = []
  for (let at = 0; at < words.length; at++) {
    const word = words[at] as string
    if (word === '--') {
      others = others.concat(words.slice(at + 1))
      break
    }
    if (!isOption(word)) {
      others.push(word)
      continue
    }
    for (const [option, joined] of word[1] === '-'
      ? [readLong(word, known)]
      : readShort(word, known)) {
      const text =
        joined ?? (option.type === 'boolean' ? 'true' : valueInNextWord(option, words[++at]))
      given.get(option)?.push(convert(option, text))
    }
  }
  const values = [...given].map(([option, all]) => [option.key, finalValue(option, all)])
  return { options: Object.fromEntries(values), others }
}

/** A negative number and a lone dash are arguments. */
export function isOption(word: string): boolean {
  return /^-[^\d.]/.test(word)
}

function readLong(word: string, known: Option[]): GivenOption {
  const flag = keyOf(word)
  const option = known.find((each) => each.flag === flag)
  if (option) return [option, word === flag ? undefined : word.slice(flag.length + 1)]
  const negated = known.find(
    (each) => each.type === 'boolean' && word === `--no${each.flag.slice(1)}`,
  )
  if (negated) return [negated, 'false']
  throw unknownOption(flag, known)
}

/** `-vq` is two switches. The first letter that takes a value takes the rest: `-vl5`, `-l=5`. */
function readShort(word: string, known: Option[]): GivenOption[] {
  const found: GivenOption[] = []
  for (let at = 1; at < word.length; at++) {
    const option = known.find((each) => each.short === word[at])
    if (!option) throw unknownOption(at === 1 ? keyOf(word) : `-${word[at]}`, known)
    if (option.type === 'boolean' && word[at + 1] !== '=') found.push([option, undefined])
    else {
      const rest = word.slice(at + 1)
      return [...found, [option, rest ? rest.replace(/^=/, '') : undefined]]
    }
  }
  return found
}

function valueInNextWord(option: Option, next: string | undefined): string {
  if (next !== undefined && !isOption(next)) return next
  throw new UsageError(`${option.flag} needs a value: ${option.flag}=${valueLabel(option)}`, {
    code: 'option_invalid',
  })
}

function finalValue(option: Option, all: unknown[]): unknown {
  const { flag, type, required, multiple } = option
  if (!all.length && required)
    throw new UsageError(`${flag} is required.`, { code: 'option_missing' })
  if (multiple) return all.length || option.default === undefined ? all : [option.default]
  // Taking the last of two values would drop the first without a word.
  if (new Set(all).size > 1) {
    throw new UsageError(`${flag} takes one value, and was given several.`, {
      code: 'option_invalid',
    })
  }
  return all[0] ?? option.default ?? (type === 'boolean' ? false : undefined)
}

function unknownOption(flag: string, known: Option[]): UsageError {
  const hint =
    flag === '--runtime'
      ? ' The options of dunder run itself go before the command.'
      : didYouMean(flag, [...known.map((option) => option.flag), '--help'])
  return new UsageError(`There is no option ${quoted(flag)}.${hint}`, { code: 'option_unknown' })
}
