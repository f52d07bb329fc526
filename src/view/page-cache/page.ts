import { listsTag, weakly } from '../../http/entity-tags.ts'
import { hexDigest } from '../../primitives/digest.ts'

/** A page as it is kept. */
export interface Page {
  /** In epoch milliseconds. */
  stored: number
  /** What each purge mark held before the page was rendered. It is good while they hold the same. */
  marks: Record<string, string | null>
  /** Whether its URL has no language prefix, which an extension form cannot ask its route. */
  absolute: boolean
  headers: Record<string, string>
  /** The request headers that guards or middleware named in `Vary`, with the values it was made for. */
  varied?: [name: string, value: string | null][] | undefined
  body: string
}

/** A line of JSON and then the body, which a hit therefore need not parse. */
export function encodePage({ body, ...head }: Page): string {
  return `${JSON.stringify({ v: 1, ...head })}\n${body}`
}

/** Anything that is not a page of this format counts as no page. */
export function decodePage(text: string | undefined): Page | undefined {
  const end = text?.indexOf('\n') ?? -1
  if (!text || end < 0) return undefined
  try {
    const { v, stored, marks, absolute, headers, varied } = JSON.parse(text.slice(0, end))
    const isWhole = typeof stored === 'number' && marks && new Headers(headers).has('ETag')
    if (v !== 1 || !isWhole) return undefined
    if (varied !== undefined && !varied.every(Array.isArray)) return undefined
    return { stored, marks, absolute, headers, varied, body: text.slice(end + 1) }
  } catch {
    return undefined
  }
}

export async function etagOf(bytes: BufferSource): Promise<string> {
  // It is weak because middleware or the edge may compress the body afterwards.
  return `W/"${await hexDigest(bytes, 16)}"`
}

/** What `Cache-Status` (RFC 9211) says of a response. */
type Outcome = 'hit' | 'fwd=miss' | 'fwd=bypass'

export function statusHeader(outcome: Outcome): Record<string, string> {
  return { 'Cache-Status': `Dunder; ${outcome}` }
}

/** The page, or a 304 if the client has it. */
export function pageResponse(page: Page, request: Request, outcome: Outcome): Response {
  const headers = new Headers({ ...page.headers, ...statusHeader(outcome) })
  if (outcome === 'hit') {
    headers.set('Age', `${Math.max(0, Math.floor((Date.now() - page.stored) / 1000))}`)
  }
  if (!isHeld(request.headers, headers)) return new Response(page.body, { headers })
  headers.delete('Content-Type')
  return new Response(null, { status: 304, headers })
}

function isHeld(asked: Headers, page: Headers): boolean {
  const held = asked.get('If-None-Match')
  return held !== null && listsTag(held, page.get('ETag'), weakly)
}
