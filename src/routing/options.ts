import { meantKey, refuseMisspelt } from '../primitives/known-keys.ts'

/** Settings that say who gets to a route. Each is read in some places only. */
const restrictions = ['guards', 'use', 'middleware', 'domain', 'scheme', 'when', 'prefix', 'host']

/** Refuses options with a key that is misspelt, or that would restrict something in another place. */
export function checkOptions(what: string, options: unknown, known: readonly string[]): void {
  if (typeof options !== 'object' || !options || Array.isArray(options))
    throw new TypeError(`${what} takes an object of options: ${known.join(', ')}.`)
  refuseMisspelt(what, options, known)
  const stray = Object.keys(options).find(
    (key) =>
      !known.includes(key) &&
      (restrictions.includes(key) ||
        restrictions.some((name) => key === `${name}s`) ||
        meantKey(key, ['guards'])),
  )
  if (stray)
    throw new TypeError(`${what} has no option "${stray}". Its options are ${known.join(', ')}.`)
}
