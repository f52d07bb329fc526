import { checkLimit, type Limits } from './limits.ts'

// In step with the memory that V8 and JavaScriptCore spend, where a number is 1.
const containerWeight = 5
const newKeyWeight = 15
/** The engines enter a string this short in a table, so it counts twice. */
const shortString = 10
/** `{"999":0}` is the heaviest text for its length. */
const mostPerCharacter = 32

/** A list or an object that is being read. */
interface Container {
  isList: boolean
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
  if (source.length * mostPerCharacter <= limits.values) return
  // Without the seed, a client cannot make new keys hash like known ones.
  const seed = Math.random() * 2 ** 30
  const known = new Set<number>()
  const open: Container[] = []
  let textStart = 0
  let textEnd = 0
  let previous = ','
  let weight = 0
  for (let at = 0; at < source.length; at++) {
    const character = source[at] as string
    if (character <= ' ') continue
    const isOpening = character === '[' || character === '{'
    if (character === ']' || character === '}') open.pop()
    else if (previous === ',' || previous === '[' || previous === '{') weight++
    if (isOpening) {
      weight += containerWeight - 1
      checkLimit(limits, 'depth', open.push({ isList: character === '[', keys: seed, slots: 0 }))
    } else if (character === '"') {
      textStart = at + 1
      while (++at < source.length && source[at] !== '"') if (source[at] === '\\') at++
      textEnd = at
      const isValue = previous === ':' || open.at(-1)?.isList
      if (isValue && textEnd - textStart <= shortString) weight++
    } else if (character === ':' && open.length) {
      weight += weighKey(source.slice(textStart, textEnd), open.at(-1) as Container, known)
      textStart = textEnd
    }
    checkLimit(limits, 'values', weight)
    previous = character
  }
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
