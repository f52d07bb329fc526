import { BadRequestError, type HttpError } from './errors.ts'
import { checkLimit, type Limits } from './limits.ts'

/** Parameters by name, nested as their keys or their JSON say. */
export type Fields = Record<string, unknown>

export function malformed(cause: string): HttpError {
  return new BadRequestError(cause, { code: 'malformed_input' })
}

/** Code that copies such a key onto another object would set that object's prototype. */
export function checkKey(key: string): string {
  if (key === '__proto__') throw malformed('The key __proto__ is not allowed')
  return key
}

/** The names in a key: `lines[0][amount]` has three. */
export function namesIn(key: string, limits: Limits): string[] {
  checkLimit(limits, 'depth', key.split('[', limits.depth + 1).length)
  const isNesting = /^[^[\]]+(\[[^[\]]*\])+$/.test(key)
  return (isNesting ? key.replaceAll(']', '').split('[') : [key]).map(checkKey)
}

/** What was sent below one key. Whether that is a list is known only when all of it is in. */
class Group {
  readonly items = new Map<string, unknown>()
  /** One past the largest index. */
  length = 0
  hasNames = false
  /** Whether a value was also sent under the key itself, which only a list can hold. */
  hasBareValue = false

  /** Notes a name, and gives the next index in place of an empty one. */
  place(name: string): string {
    const key = name || `${this.length}`
    if (/^(0|[1-9]\d{0,8})$/.test(key)) this.length = Math.max(this.length, +key + 1)
    else this.hasNames = true
    return key
  }

  /** `tags=a&tags=b` and `tags=a&tags[]=b` are each one list. */
  addBareValue(value: unknown): void {
    this.items.set(this.place(''), value)
    this.hasBareValue = true
  }

  groupAt(key: string): Group {
    const present = this.items.get(key)
    if (present instanceof Group) return present
    const group = new Group()
    if (present !== undefined) group.addBareValue(present)
    this.items.set(key, group)
    return group
  }
}

/** Builds objects and arrays from keys such as `tags[]`, `a[b]` and `lines[0][amount]`. */
export function nestFields(pairs: Iterable<[string, unknown]>, limits: Limits): Fields {
  const root = new Group()
  root.hasNames = true
  for (const [key, value] of pairs) {
    const [first, ...below] = namesIn(key, limits)
    const checkClash = ({ hasNames, hasBareValue }: Group): void => {
      if (hasNames && hasBareValue) throw malformed(`The field ${key} clashes with another`)
    }
    let parent = root
    let place = first as string
    for (const name of below) {
      parent = parent.groupAt(place)
      place = parent.place(name)
      checkClash(parent)
    }
    if (parent.items.has(place)) {
      const repeated = parent.groupAt(place)
      repeated.addBareValue(value)
      checkClash(repeated)
    } else parent.items.set(place, value)
  }

  let allGaps = 0
  const build = (group: unknown): unknown => {
    if (!(group instanceof Group)) return group
    const gaps = group.length - group.items.size
    // Numbers that leave gaps and run past `arrayIndex` are ids, as in `qty[1042]`.
    const isList = !group.hasNames && (!gaps || group.length - 1 <= limits.arrayIndex)
    if (isList) allGaps += gaps
    // Gaps take memory too, so all of them together are held to a hundred times the limit.
    checkLimit(limits, 'arrayIndex', allGaps / 100)
    const built = (isList ? [] : {}) as Fields
    for (const [key, item] of group.items) built[key] = build(item)
    return built
  }
  return build(root) as Fields
}

/** Whether a value is an object or an array. */
export function isNested(value: unknown): value is Fields {
  return typeof value === 'object' && !!value
}
