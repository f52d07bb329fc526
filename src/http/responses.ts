import { HtmlEscapedCallbackPhase, type HtmlEscapedString, resolveCallback } from 'hono/utils/html'

declare const payload: unique symbol

/** A `Response` whose type remembers the data and status it was made from. */
export interface JsonResponse<Data = unknown, Status extends number = number> extends Response {
  readonly [payload]: { data: Data; status: Status }
}

/** Any `Response` but one that `json()` made from other data or with another status. */
export interface ResponseOf<Data, Status> extends Response {
  readonly [payload]?: { data: Data; status: Status }
}

/**
 * Answers with JSON.
 *
 * @example
 * return json({ id }, { status: 201, headers: { Location: `/invoices/${id}` } })
 */
export function json<Data, Status extends number = 200>(
  data: Data,
  init?: ResponseInit & { status?: Status },
): JsonResponse<Data, NoInfer<Status>> {
  const response = remembered(jsonResponse(data, init))
  jsonData?.set(response, { data })
  return response as JsonResponse<Data, Status>
}

/** `json` for a caller that keeps track of the response itself. */
export function jsonResponse(data: unknown, init?: ResponseInit): Response {
  checkJsonable(data)
  return Response.json(data, init)
}

const madeHere = /* @__PURE__ */ new WeakSet<Response>()

function remembered(response: Response): Response {
  madeHere.add(response)
  return response
}

/**
 * Whether `json`, `text` or `html` made a response, which then has a body and headers that may change.
 * Asking a response for its `body` turns that into a stream, which is slow and which Deno sends with no length.
 */
export function isMadeHere(response: Response): boolean {
  return madeHere.has(response)
}

let jsonData: WeakMap<Response, { data: unknown }> | undefined

/** From here on, `dataOfJson` knows what `json()` was given. An app that never asks does not pay for it. */
export function rememberJsonData(): void {
  jsonData ??= new WeakMap()
}

/** The data that `json()` made a response from, dates and all. */
export function dataOfJson(response: Response): { data: unknown } | undefined {
  return jsonData?.get(response)
}

/** JSON writes `{}` for a `Map`, a `Set`, a generator and their like, whatever they hold. */
function checkJsonable(data: unknown): void {
  if (typeof data !== 'object' || !data || Array.isArray(data) || 'toJSON' in data) return
  const kind = Object.prototype.toString.call(data).slice('[object '.length, -1)
  const hidesContent = kind !== 'Object' || Symbol.iterator in data || Symbol.asyncIterator in data
  if (!hidesContent || JSON.stringify(data) !== '{}') return
  throw new TypeError(
    `A value of the kind ${kind === 'Object' ? 'iterable' : kind} would be sent as {}. Send an array or a plain object, as [...value] or Object.fromEntries(value) makes.`,
  )
}

let runtimeTypesText: boolean | undefined

/** Answers with plain text, which no browser will take for a page. */
export function text(content: string, init?: ResponseInit): Response {
  return remembered(textResponse(content, init))
}

/** `text` for a caller that keeps track of the response itself. */
export function textResponse(content: string, init?: ResponseInit): Response {
  // The standard gives a string this type, and leaving it to the runtime is several times faster.
  // Bun sets it only as it sends, so there a copy of the response would have none.
  runtimeTypesText ??= new Response('').headers.has('Content-Type')
  if (runtimeTypesText) return new Response(content, init)
  return withType('text/plain;charset=UTF-8', content, init)
}

/** Answers with a page. JSX is escaped as it is rendered; a string is sent as it stands. */
export function html(content: HtmlEscapedString, init?: ResponseInit): Promise<Response> | Response
export function html(content: string, init?: ResponseInit): Response
export function html(
  content: string | Promise<string>,
  init?: ResponseInit,
): Promise<Response> | Response
export function html(
  content: string | Promise<string>,
  init?: ResponseInit,
): Promise<Response> | Response {
  if (typeof content === 'string')
    return remembered(withType('text/html; charset=utf-8', content, init))
  return Promise.resolve(content)
    .then((node) => resolveCallback(node, HtmlEscapedCallbackPhase.Stringify, false, {}))
    .then((page) => html(`${page}`.replace(/^(?=<html[ >])/, '<!doctype html>'), init))
}

/**
 * Sends the client elsewhere: 302, or 301 when `permanent`, or the `status` given.
 *
 * @example
 * return redirect('/invoices', { status: 303 })
 */
export function redirect(
  location: string | URL,
  { permanent, status = permanent ? 301 : 302, headers }: RedirectOptions = {},
): Response {
  const response = new Response(null, { status, headers: headers ?? {} })
  // Escaping all but visible ASCII keeps line breaks out of the header and lets any script through.
  response.headers.set('Location', `${location}`.replace(/[^!-~]+/g, encodeURI))
  return response
}

interface RedirectOptions {
  permanent?: boolean
  status?: 301 | 302 | 303 | 307 | 308
  headers?: HeadersInit
}

/** Makes a response of a media type, unless `init` names another. */
export function withType(type: string, body: BodyInit, init?: ResponseInit): Response {
  const response = new Response(body, init)
  // Setting a header afterwards is several times faster on Deno than passing it in.
  if (!(init?.headers && toHeaders(init.headers).has('Content-Type')))
    response.headers.set('Content-Type', type)
  return response
}

function toHeaders(init: HeadersInit): Headers {
  return init instanceof Headers ? init : new Headers(init)
}
