import { type Definition, define } from '../definition.ts'
import { kinds } from '../kinds.ts'

function booleanRule(yes: RegExp, no: RegExp): Definition {
  function readOne(sent: unknown): boolean | undefined {
    const plain = kinds.boolean.read(sent)
    if (plain !== undefined || typeof sent !== 'string') return plain
    if (yes.test(sent)) return true
    return no.test(sent) ? false : undefined
  }

  /** A form sends both a hidden field that says no and, if it is ticked, the box of the same name. */
  function isTickedBox(sent: unknown[]): boolean {
    if (sent.length !== 2 || sent.some((item) => typeof item !== 'string')) return false
    const values = sent.map((item) => item !== '' && readOne(item))
    return values.includes(true) && values.includes(false)
  }

  const read = (sent: unknown): boolean | undefined =>
    Array.isArray(sent) ? isTickedBox(sent) || undefined : readOne(sent)
  return define({ kind: 'boolean', read }, [], () => ({}))
}

export const booleanRules = {
  // `on` is what a browser sends for a ticked box that has no value.
  boolean: booleanRule(/^(?:true|yes|on)$/i, /^(?:false|no|off)$/i),
}

export const booleanInString = booleanRule(/^true$/i, /^false$/i)
