import { redirect } from '../http/responses.ts'
import type { Exchange } from './contracts.ts'

/** The one redirect that corrects everything about a URL that has been looked up, if it needs any. */
export function canonicalRedirect(exchange: Exchange): Response | undefined {
  const { sentPath, base, path, canonicalPath = path, canonicalOrigin = '' } = exchange.lookup
  if (canonicalPath === sentPath && !base && !canonicalOrigin) return undefined
  const wanted = base + canonicalPath || '/'
  if (wanted === sentPath && !canonicalOrigin) return undefined

  const isRead = exchange.method === 'GET' || exchange.method === 'HEAD'
  const differsInSlash = sentPath === `${wanted}/` || `${sentPath}/` === wanted
  // An app that this one is mounted in may have shown the slash to guards, which then did not match.
  const guardsSawSlash = /.\/$/.test(exchange.hono.existing?.req.path ?? '')
  if (!isRead && differsInSlash && !canonicalOrigin && !guardsSawSlash) return undefined

  const query = /\?.*/.exec(exchange.raw.url)?.[0] ?? ''
  return redirect(canonicalOrigin + wanted + query, { status: isRead ? 301 : 308 })
}
