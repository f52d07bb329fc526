import { checkLimit, type Limits, limitOf } from './limits.ts'

// In step with the memory that V8 and JavaScriptCore spend, where a number is 1.
// `npm run bench -- uploads` measures the heaviest text of each kind that these weights let through.
const containerWeight = 4
const stringWeight = 2
const newKeyWeight = 15
const charactersPerWeight = 11
/** The length of strings can use up only this share of the limit, so one string always fits. */
const mostForLength = 0.95
/** `{"999":0}` is the heaviest text for its length. */
const mostPerCharacter = 32

/** A list or an object that is being read. */
interface Container {
  isList: boolean
  /** How many numbers a list has, while it has nothing else. */
  numbers: number | undefined
  /** A hash of its keys so far. */
  keys: number
  /** The room that its numbered keys take. */
  slots: number
}

/**
 * Holds JSON to the `values` limit before it is parsed, since `{}` then takes thirty times its size.
 * An engine stores each sequence of keys once, so records that repeat their keys are cheap.
 */
export function checkJsonWeight(source: string, limits: Limits): void {
  const most = limitOf(limits, 'values')
  if (source.length * mostPerCharacter <= most) return
  // Without the seed, a client cannot make new keys hash like known ones.
  const seed = Math.random() * 2 ** 30
  const known = new Set<number>()
  const open: Container[] = []
  let textStart = 0
  let textEnd = 0
  let previous = ','
  let weight = 0
  let forLength = 0
  for (let at = 0; at < source.length; at++) {
    const character = source[at] as string
    if (character <= ' ') continue
    const parent = open.at(-1)
    if (character === ']' || character === '}') open.pop()
    else if (previous === ',' || previous === '[' || previous === '{') {
      weight += parent?.isList ? weighItem(character, parent) : 1
    }
    if (character === '[' || character === '{') {
      weight += containerWeight - 1
      const depth = open.push({ isList: character === '[', numbers: 0, keys: seed, slots: 0 })
      checkLimit(limits, 'depth', depth)
    } else if (character === '"') {
      textStart = at + 1
      textEnd = closingQuote(source, textStart)
      at = textEnd
      if (parent?.isList) weight += stringWeight
      else if (previous === ':') weight += stringWeight - 1
      forLength += Math.max((textEnd - textStart) / charactersPerWeight - stringWeight, 0)
    } else if (character === ':' && parent) {
      weight += weighKey(source.slice(textStart, textEnd), parent, known)
      textStart = textEnd
    }
    checkLimit(limits, 'values', weight + Math.min(forLength, most * mostForLength))
    previous = character
  }
}

function closingQuote(source: string, from: number): number {
  for (let at = source.indexOf('"', from); at >= 0; at = source.indexOf('"', at + 1)) {
    let backslashes = 0
    while (source[at - backslashes - 1] === '\\') backslashes++
    if (backslashes % 2 === 0) return at
  }
  return source.length
}

/** A list of nothing but numbers is stored packed. In any other, each item counts once more. */
function weighItem(first: string, list: Container): number {
  const { numbers } = list
  const isNumber = first === '-' || (first >= '0' && first <= '9')
  list.numbers = isNumber && numbers !== undefined ? numbers + 1 : undefined
  return list.numbers ? 1 : 2 + (numbers ?? 0)
}

function weighKey(key: string, object: Container, known: Set<number>): number {
  if (/^(?:\d|\\u003\d){1,10}$/.test(key)) {
    // Numbered keys are stored in each object. Bun makes room for every number below one under 1,000.
    const index = Number(key.replaceAll('\\u003', ''))
    const before = object.slots
    object.slots = Math.max(before, index < 1000 ? index + 1 : 1)
    return (before ? 2 : newKeyWeight) + (object.slots - before) / 4
  }
  // FNV-1a, with a step more to mark the key's end.
  for (let at = 0; at <= key.length; at++) {
    object.keys = Math.imul(object.keys ^ (key.charCodeAt(at) || 0), 16777619)
  }
  if (known.has(object.keys)) return 0
  known.add(object.keys)
  return newKeyWeight
}
