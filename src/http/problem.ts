import { HttpError, ServerError } from './errors.ts'
import { html, withType } from './responses.ts'

/** Hono's `HTTPException`, known by shape so that another copy of Hono counts too. */
interface HonoException extends Error {
  status: number
  res?: Response
  getResponse(): Response
}

export function isHonoException(thrown: unknown): thrown is HonoException {
  const { status = 0 } = (thrown ?? {}) as Partial<HonoException>
  return thrown instanceof Error && 'getResponse' in thrown && status >= 200 && status < 600
}

/** Whatever was thrown, as an `HttpError`. The unexpected becomes a 500 that tells nothing. */
export function toHttpError(thrown: unknown): HttpError {
  if (thrown instanceof HttpError) return thrown
  if (!isHonoException(thrown)) return new ServerError(undefined, { cause: thrown })
  const headers = [...(thrown.res?.headers ?? [])].filter(([name]) => !name.startsWith('content-'))
  return new HttpError(thrown.status, thrown.message, {
    headers: Object.fromEntries(headers),
    cause: thrown,
  })
}

/** Whether an error belongs in the log. A 502 or 503 with no cause was the app's own choice of answer. */
export function isFailure({ status, cause }: HttpError): boolean {
  return status === 500 || (status > 500 && !!cause)
}

/** What a problem document says. Every `HttpError` is one. */
export type Problem = Pick<HttpError, 'status' | 'title' | 'code' | 'message' | 'members' | 'cause'>

export const notFoundProblem: Problem = {
  status: 404,
  title: 'Not Found',
  code: 'not_found',
  message: 'Not Found',
  members: {},
}

/** Scanners ask for thousands of paths that are not there. */
const notFoundDocument = /* @__PURE__ */ JSON.stringify(
  /* @__PURE__ */ standardMembers(notFoundProblem),
)

/** The members that every problem document has. */
export function standardMembers({ title, status, code, message }: Problem): object {
  return { type: 'about:blank', title, status, code, detail: message }
}

/** Renders an error as RFC 9457 JSON, or as a page for a client that prefers one. */
export function renderProblem(error: HttpError, request: Request): Response {
  const [make, body] = describeProblem(error, request)
  const response = make(body, { status: error.status })
  for (const name in error.headers) response.headers.set(name, error.headers[name] as string)
  return response
}

/**
 * The body of a problem's response, and the function that makes a response of it.
 * `trace` is given in debug mode only, and brings the stack with it.
 */
export function describeProblem(
  problem: Problem,
  request: Request,
  trace?: string[],
): [make: (body: string, init?: ResponseInit) => Response, body: string] {
  const { status, title, message, members, cause = problem } = problem
  const debug = trace && { stack: cause instanceof Error ? stackOf(cause) : show(cause), trace }
  if (!prefersHtml(request.headers.get('Accept'))) {
    if (problem === notFoundProblem && !debug) return [documentResponse, notFoundDocument]
    const standard = standardMembers(problem)
    const hasMore = debug || Object.keys(members).length
    const document = hasMore ? { ...standard, ...members, ...standard, ...debug } : standard
    return [documentResponse, JSON.stringify(document)]
  }
  const sections = Object.entries({ ...members, ...debug }).map(
    ([name, value]) => element('h2', name) + element('pre', show(value)),
  )
  const heading = `${status} ${title}`
  return [
    pageResponse,
    `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">${element('title', heading)}<body style="font:1rem/1.5 system-ui;margin:2rem">${element('h1', heading)}${message === title ? '' : element('p', message)}${sections.join('')}`,
  ]
}

function documentResponse(body: string, init?: ResponseInit): Response {
  return varyingByAccept(withType('application/problem+json', body, init), init)
}

function pageResponse(body: string, init?: ResponseInit): Response {
  return varyingByAccept(html(body, init), init)
}

/** Headers that are given were prepared from an earlier such response, and say so already. */
function varyingByAccept(response: Response, init?: ResponseInit): Response {
  if (!init?.headers) response.headers.set('Vary', 'Accept')
  return response
}

// Not every engine starts a stack with the message.
function stackOf(error: Error): string {
  return error.stack?.includes(error.message) ? error.stack : `${error}\n${error.stack}`
}

function show(value: unknown): string {
  if (Array.isArray(value)) return value.map(show).join('\n')
  return typeof value === 'object' ? JSON.stringify(value, null, 2) : String(value)
}

function element(tag: string, content: string): string {
  return `<${tag}>${content.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;')}</${tag}>`
}

function prefersHtml(accept: string | null): boolean {
  if (!accept) return false
  const ranges = accept.toLowerCase().split(',')
  const quality = (type: string): number => {
    const range = ranges.find((candidate) => candidate.includes(type))
    return range ? Number(/;\s*q=([\d.]+)/.exec(range)?.[1] ?? 1) : 0
  }
  const page = quality('text/html')
  return page > quality('json') && page >= quality('*/*')
}
