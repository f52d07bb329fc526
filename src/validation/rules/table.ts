import { nearestName } from '../../primitives/nearest-name.ts'
import type { Definition } from '../definition.ts'
import { addressRules, emailInString } from './addresses.ts'
import { booleanInString, booleanRules } from './booleans.ts'
import { comparisonRules } from './comparisons.ts'
import { arrayInString, containerRules, keysExistsInString } from './containers.ts'
import { customRules } from './custom.ts'
import { lookupRules } from './lookups.ts'
import { decimalPlaces, integer, numberRules } from './numbers.ts'
import { defaultInString, presenceRules } from './presence.ts'
import { maxInString, minInString, sizeRules } from './sizes.ts'
import { textRules, uuid } from './text.ts'
import { uploadRules } from './uploads.ts'

/** Every built-in rule, with the meaning it has as a builder. */
const definitions = {
  ...presenceRules,
  ...textRules,
  ...addressRules,
  ...numberRules,
  ...booleanRules,
  ...sizeRules,
  ...comparisonRules,
  ...containerRules,
  ...uploadRules,
  ...lookupRules,
  ...customRules,
}

export type RuleKey = keyof typeof definitions

/** The rules that mean something else in a string, or take their arguments differently there. */
const inStrings: Partial<Record<RuleKey, Definition>> = {
  integer: integer('any'),
  decimal: decimalPlaces,
  uuid: uuid(0),
  boolean: booleanInString,
  array: arrayInString,
  min: minInString,
  max: maxInString,
  default: defaultInString,
  email: emailInString,
  inArray: comparisonRules.anyOf,
  isValue: comparisonRules.is,
  keysExists: keysExistsInString,
}

const aliases = {
  alphabet: 'alpha',
  alphanumeric: 'alphaNum',
  bool: 'boolean',
  equals: 'same',
  fallback: 'default',
  hexadecimal: 'hex',
  in_array: 'inArray',
  is_list: 'isList',
  is_value: 'isValue',
  isArray: 'array',
  isFloat: 'float',
  isString: 'string',
  key_exists: 'keyExists',
  keys_exists: 'keysExists',
  lat: 'latitude',
  latlng: 'latLng',
  lng: 'longitude',
  maxlength: 'maxLength',
  maxlimit: 'maxLimit',
  maxsize: 'maxSize',
  minlength: 'minLength',
  minlimit: 'minLimit',
  minsize: 'minSize',
  not_equal: 'different',
  notEqual: 'different',
} as const satisfies Record<string, RuleKey>

export type Aliases = typeof aliases

export function builtInRule(
  name: string,
  spelling: 'string' | 'builder',
): { key: RuleKey; definition: Definition } | undefined {
  const key = (Object.hasOwn(aliases, name) ? aliases[name as keyof Aliases] : name) as RuleKey
  if (!Object.hasOwn(definitions, key)) return undefined
  return { key, definition: (spelling === 'string' && inStrings[key]) || definitions[key] }
}

export function unknownRule(
  name: string,
  userRules: readonly { ruleName: string }[] = [],
): TypeError {
  const known = Object.keys({ ...definitions, ...aliases })
  const nearest = nearestName(name, [...userRules.map(({ ruleName }) => ruleName), ...known])
  const advice = nearest ? `did you mean "${nearest}"?` : 'add your own with defineRule'
  return new TypeError(`"${name}" is not a rule; ${advice}`)
}
