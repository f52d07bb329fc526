import { nearestName } from './nearest-name.ts'

/** The known key that a key of some options is a slip for, if it is not known itself. */
export function meantKey(key: string, known: readonly string[]): string | undefined {
  return known.includes(key) ? undefined : nearestName(key, known)
}

/**
 * Refuses options with a misspelt key, whose setting would be ignored in silence. Keys that are far
 * from any known one are let be, since an app may share one object between several uses.
 */
export function refuseMisspelt(what: string, options: object, known: readonly string[]): void {
  for (const key of Object.keys(options)) {
    const meant = meantKey(key, known)
    if (meant && !(meant in options))
      throw new TypeError(`${what} has no option "${key}". Write "${meant}".`)
  }
}
