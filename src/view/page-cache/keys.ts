import type { CacheRule } from '../../core/cache-rule.ts'
import type { Exchange } from '../../core/contracts.ts'
import { decodePath, tidyPath } from '../../http/path.ts'
import { languageOf } from '../../routing/site.ts'
import type { PageType } from './page-types.ts'
import type { Settings } from './settings.ts'

/** It carries the format's version, so that another format's records are never even read. */
const prefix = 'page-cache:1:'

/** Where one page is kept, and the purges that concern it. */
export interface Address {
  key: string
  marks: string[]
}

export const markOfAll = `${prefix}purged:all`

export function markOfPath(path: string): string {
  return `${prefix}purged:path:${decodePath(tidyPath(path))}`
}

export function markOfTag(tag: string): string {
  return `${prefix}purged:tag:${tag}`
}

/** `path` has no extension. An extension form is looked up before its route, so with no rule. */
export function addressOf(
  settings: Settings,
  exchange: Exchange,
  path: string,
  form: PageType | CacheRule,
): Address {
  const [type, rule] = typeof form === 'string' ? [form, {} as CacheRule] : ['', form]
  const { request } = exchange.scope
  const { origin, search } = request.url
  const parts = [
    versionOf(settings.version, exchange),
    versionOf(rule.version ?? '', exchange),
    origin + request.base,
    languageOf(exchange.scope) ?? '',
    path,
    type,
    queryOf(search, rule.query),
    ...(rule.vary ?? []).map((name) => request.header(name) ?? null),
  ]
  return { key: `${prefix}page:${JSON.stringify(parts)}`, marks: [markOfAll, markOfPath(path)] }
}

function versionOf(version: NonNullable<CacheRule['version']>, exchange: Exchange): string {
  const value = typeof version === 'function' ? version(exchange.scope) : version
  if (typeof value === 'string' || typeof value === 'number') return `${value}`
  // Every promise and every missing variable would otherwise be one and the same version.
  throw new TypeError(`A cached page's version is text or a number, not ${typeof value}`)
}

/**
 * The query in the order of its names. Pairs keep their spelling, and those of one field their
 * order, so two queries have one key only if a handler reads the same from both.
 */
function queryOf(search: string, only: readonly string[] | undefined): string {
  if (!search) return ''
  return search
    .slice(1)
    .split('&')
    .map((pair) => ({ pair, field: fieldOf(pair) }))
    .filter(({ pair, field }) => pair && (only?.includes(field) ?? true))
    .sort((a, b) => (a.field < b.field ? -1 : Number(a.field > b.field)))
    .map(({ pair }) => pair)
    .join('&')
}

/** `tag` for `tag=a`, `t%61g=a` and `tag[]=a`. */
function fieldOf(pair: string): string {
  const [name = ''] = new URLSearchParams(`?${pair}`).keys()
  return name.replace(/\[.*/s, '')
}
