import type { Exchange, StateKey } from '../../core/contracts.ts'
import { exchangeOf } from '../../core/scope.ts'
import type { AnyScope } from '../../core/scope-types.ts'

/** The extensions that a URL can end in, and the media types that each stands for. */
const mediaTypes = {
  html: /^text\/html$/,
  json: /^application\/(?:.+\+)?json$/,
  txt: /^text\/plain$/,
  text: /^text\/plain$/,
  xml: /^(?:application|text)\/(?:.+\+)?xml$/,
  rdf: /^application\/rdf\+xml$/,
  atom: /^application\/atom\+xml$/,
  rss: /^application\/rss\+xml$/,
  css: /^text\/css$/,
  js: /^(?:application|text)\/javascript$/,
}

export type PageType = keyof typeof mediaTypes

const askedType: StateKey<PageType> = Symbol()

export function checkTypes(
  where: string,
  types: readonly string[],
  known: readonly string[] = Object.keys(mediaTypes),
): void {
  const unknown = types.find((type) => !known.includes(type))
  if (unknown === undefined) return
  throw new TypeError(`${where} has "${unknown}", and the cache takes only: ${known.join(', ')}`)
}

export function mediaTypeOf(headers: Headers): string {
  return (headers.get('Content-Type') ?? '').replace(/\s*;.*/, '').toLowerCase()
}

export function isOfType({ headers }: Response, type: PageType): boolean {
  return mediaTypes[type].test(mediaTypeOf(headers))
}

/**
 * The extension that a public cached route was asked with, for a handler that has several forms.
 *
 * @example
 * get() { return pageType(this) === 'json' ? post : view('blog/post', { post }) }
 */
export function pageType(scope: AnyScope): PageType | undefined {
  return exchangeOf(scope).get(askedType)
}

export function setPageType(exchange: Exchange, type: PageType): void {
  exchange.set(askedType, type)
}
