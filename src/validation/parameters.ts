/** One argument of a rule. `read` takes it as a builder passes it or as a string spells it. */
export interface Parameter<Value = unknown> {
  /** Also its placeholder in messages. */
  name: string
  expects: string
  /** Gives `undefined` for a bad argument. */
  read(given: unknown): Value | undefined
  omitted?: { value: Value }
  /** In a string, takes all that is left: as a `list`, or as `text` with its commas. */
  rest?: 'list' | 'text'
}

export type ValuesOf<Parameters extends readonly Parameter[]> = {
  -readonly [Index in keyof Parameters]: Parameters[Index] extends Parameter<infer Value>
    ? Value
    : never
}

export function parameter<Value>(
  name: string,
  expects: string,
  read: (given: unknown) => Value | undefined,
): Parameter<Value> {
  return { name, expects, read }
}

export function optional<Value>(given: Parameter<Value>): Parameter<Value | undefined>
export function optional<Value>(given: Parameter<Value>, value: NoInfer<Value>): Parameter<Value>
export function optional(given: Parameter, value?: unknown): Parameter {
  return { ...given, omitted: { value } }
}

export function amount(name: string): Parameter<number> {
  return parameter(name, 'a number', toAmount)
}

export function count(name: string): Parameter<number> {
  return parameter(name, 'a whole number, 0 or more', (given) => {
    const value = toAmount(given)
    return value !== undefined && Number.isInteger(value) && value >= 0 ? value : undefined
  })
}

export function flag(name: string, fallback: boolean): Parameter<boolean> {
  return optional(choice(name, [true, false]), fallback)
}

export function choice<const Value>(name: string, values: readonly Value[]): Parameter<Value> {
  return parameter(name, `one of ${values.map(String).join(', ')}`, (given) =>
    values.find((value) => String(value) === String(given)),
  )
}

export function text(name: string, expects = 'some text', pattern = /./s): Parameter<string> {
  const read = (given: unknown): string | undefined =>
    typeof given === 'string' && pattern.test(given) ? given : undefined
  return { name, expects, read, rest: 'text' }
}

export function listOf<Value>(item: Parameter<Value>, fewest = 1): Parameter<Value[]> {
  const read = (given: unknown): Value[] | undefined => {
    if (!Array.isArray(given) || given.length < fewest) return undefined
    const values = given.map(item.read)
    return values.includes(undefined) ? undefined : (values as Value[])
  }
  const list: Parameter<Value[]> = {
    name: item.name,
    expects: `a list, each item ${item.expects}`,
    read,
    rest: 'list',
  }
  return fewest ? list : { ...list, omitted: { value: [] } }
}

/** Splits what follows a string rule's colon into the arguments a builder would have passed. */
export function splitArguments(written: string, parameters: readonly Parameter[]): unknown[] {
  const parts = written.split(',')
  const trimmed = parts.map((part) => part.trim())
  const last = parameters.length - 1
  const rest = parameters[last]?.rest
  if (!rest || parts.length <= last) return trimmed
  const tail = rest === 'list' ? trimmed.slice(last) : parts.slice(last).join(',')
  return [...trimmed.slice(0, last), tail]
}

export function readArguments(
  given: readonly unknown[],
  parameters: readonly Parameter[],
): unknown[] {
  if (given.length > parameters.length) {
    const names = parameters.map(({ name }) => name).join(', ')
    throw new TypeError(`it takes ${names ? `only ${names}` : 'no arguments'}`)
  }
  return parameters.map(({ name, expects, read, omitted }, index) => {
    const argument = given[index]
    if (argument === undefined && omitted) return omitted.value
    const value = read(argument)
    if (value !== undefined) return value
    const got = argument === undefined ? 'but is missing' : `not "${String(argument)}"`
    throw new TypeError(`${name} must be ${expects}, ${got}`)
  })
}

function toAmount(given: unknown): number | undefined {
  const value = typeof given === 'string' && given.trim() ? Number(given) : given
  return Number.isFinite(value) ? (value as number) : undefined
}
