import { define, readListed } from '../definition.ts'
import { type Parameter, text } from '../parameters.ts'

const anything: Parameter = {
  name: 'value',
  expects: 'a function or data that can be copied',
  read: (given) => (typeof given === 'function' ? given : structuredClone(given)),
}

export const presenceRules = {
  required: define('any', [], () => ({ presence: { required: true } })),
  present: define('any', [], () => ({ presence: { present: true } })),
  filled: define('any', [], () => ({ presence: { filled: true } })),
  nullable: define('any', [], () => ({ presence: { nullable: true } })),
  default: define('any', [anything], ([value]) => ({ presence: { fallback: { value } } })),
}

/** A default in a string is text, so it is converted as a value that was sent would be. */
export const defaultInString = define('any', [text('value', 'text', /^/)], ([written], field) => ({
  presence: { fallback: { value: readListed(written, field) } },
}))
