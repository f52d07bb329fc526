import type { Failure, Problem, Success } from './types/result.ts'

/** Reads a response to its end, unless it is a success that is wanted as a stream or never ends. */
export async function readResult(response: Response, stream = false): Promise<Success | Failure> {
  const { status } = response
  const type = response.headers.get('Content-Type') ?? ''
  let { ok } = response
  let body: unknown
  let json: unknown
  if (ok && (stream || /^text\/event-stream/i.test(type))) body = response.body
  else if (/^application\/([^;]+\+)?json\s*(;|$)/i.test(type)) {
    const text = await response.text()
    try {
      json = text ? JSON.parse(text) : undefined
      body = json
    } catch {
      ok = false
      body = text
    }
  } else if (/^text\/|^[^;]*[/+]xml\b/i.test(type)) body = await response.text()
  else {
    // In a browser even a 204 has a stream, so only reading it shows that there is no body.
    const blob = await response.blob()
    if (type || blob.size) body = blob
  }
  if (ok) return { ok, status, data: body, response }

  const isProblem = /^application\/problem\+json/i.test(type)
  // A proxy or an `_error.ts` file can answer in any shape, and callers rely on these members.
  const problem: Problem = {
    type: 'about:blank',
    title: `HTTP ${status}`,
    status,
    code: 'response_unexpected',
    detail: 'The response is not a problem document',
    errors: {},
    ...(isProblem && typeof body === 'object' && body),
  }
  return { ok, status, problem, error: isProblem ? undefined : json, body, response }
}
