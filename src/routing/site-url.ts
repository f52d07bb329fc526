import type { StateKey } from '../core/contracts.ts'

/** What a site with languages has made of a request's path, for the finder of declared routes. */
export interface SitePath {
  languages: readonly string[]
  /** The path with its language, if it came with one. */
  withLanguage: string | undefined
  /** Whether the site's own `absolute` patterns take the path, whichever route answers it. */
  isExempt(path: string): boolean
}

export const sitePath: StateKey<SitePath> = Symbol()

/** The host name that the site's `www` setting redirects to the one in use. */
export const hostAlias: StateKey<string> = Symbol()

/** The language that a segment of a pattern names, if it names one. */
export function languageNamed(segment: unknown, languages: readonly string[]): string | undefined {
  const name = typeof segment === 'string' && segment.toLowerCase()
  return languages.find((language) => language.toLowerCase() === name)
}
