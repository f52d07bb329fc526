import { ownValue } from '../primitives/own-value.ts'
import { defaultMessages, type MessageKey, type Messages } from './messages.ts'

/** All that is known of a failure's message before there is an input. */
export interface Wording {
  /** The rule's name as it was written. */
  rule: string
  key: string
  /** The key of a more exact message. It gives way to one that the user wrote for `key`. */
  cause?: MessageKey | undefined
  /** The message given with the rule. It outranks every catalogue. */
  custom?: string | undefined
  /** The message of a user's rule, which the built-in catalogue lacks. */
  standard?: string | undefined
  values?: Readonly<Record<string, unknown>>
}

export type Path = readonly (string | number)[]

export function writeMessage(
  wording: Wording,
  path: Path,
  messages: Messages | undefined,
  labels: Readonly<Record<string, string>> | undefined,
): string {
  const template =
    wording.custom ??
    (messages && userMessage(messages, wording, patternOf(path))) ??
    wording.standard ??
    ownValue(defaultMessages, wording.cause ?? wording.key) ??
    messages?.invalid ??
    defaultMessages.invalid
  const field = (labels && ownValue(labels, patternOf(path))) ?? (path.join('.') || 'The input')
  return fill(template, field, wording)
}

function userMessage(
  messages: Messages,
  { cause, key, rule }: Wording,
  field: string,
): string | undefined {
  const general =
    ownValue(messages, `${field}.${key}`) ??
    ownValue(messages, `${field}.${rule}`) ??
    ownValue(messages, key) ??
    ownValue(messages, rule)
  if (!cause) return general
  // A catalogue may start as a copy of the default one, and a copied message is nobody's choice.
  const exact = ownValue(messages, `${field}.${cause}`) ?? ownValue(messages, cause)
  if (exact !== undefined && exact !== defaultMessages[cause]) return exact
  return general === ownValue(defaultMessages, key) ? undefined : general
}

/** A path as the options name it: `lines.*.sku`. */
function patternOf(path: Path): string {
  return path.map((part) => (typeof part === 'number' ? '*' : part)).join('.')
}

/** Goes through the template once, so that a placeholder in a client's field name stays as it is. */
function fill(template: string, field: string, { rule, values = {} }: Wording): string {
  let message = ''
  let done = 0
  for (let open = template.indexOf('{'); open >= 0; open = template.indexOf('{', open + 1)) {
    const close = template.indexOf('}', open)
    if (close < 0) break
    const name = template.slice(open + 1, close)
    const value = name === 'field' ? field : name === 'rule' ? rule : ownValue(values, name)
    if (value === undefined) continue
    message += template.slice(done, open) + (Array.isArray(value) ? value.join(', ') : value)
    done = close + 1
  }
  return message + template.slice(done)
}
