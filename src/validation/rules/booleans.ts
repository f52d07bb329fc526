import { define } from '../definition.ts'
import { kinds } from '../kinds.ts'

/** `on` is what a browser sends for a ticked box. */
function readWord(sent: unknown): boolean | undefined {
  if (typeof sent === 'string' && /^(?:true|yes|on)$/i.test(sent)) return true
  if (typeof sent === 'string' && /^(?:false|no|off)$/i.test(sent)) return false
  return kinds.boolean.read(sent)
}

export const booleanRules = {
  boolean: define({ kind: 'boolean', read: readWord }, [], () => ({})),
}

export const plainBoolean = define('boolean', [], () => ({}))
