import { didYouMean, nearestName } from './nearest-name.ts'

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
    if (meant && !(meant in options) && !isOtherWord(key, meant))
      throw new TypeError(`${what} has no option "${key}". Write "${meant}".`)
  }
}

/** Another first letter makes another word more often than a slip: `host` is not meant for `cost`. */
function isOtherWord(key: string, near: string): boolean {
  return key.slice(1) === near.slice(1) && key[0]?.toLowerCase() !== near[0]
}

/** Refuses options with any key that is not known. */
export function refuseUnknown(what: string, options: object, known: readonly string[]): void {
  const stray = Object.keys(options).find((key) => !known.includes(key))
  if (stray) throw new TypeError(`${what} has no option "${stray}".${didYouMean(stray, known)}`)
}
