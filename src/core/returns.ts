import { dataOfJson, json, rememberJsonData } from '../http/responses.ts'
import type { SchemaIssue, StandardSchema } from '../http/schema.ts'
import { type Awaitable, andThen, isThenable } from '../primitives/awaitable.ts'
import type { Endpoint, Exchange, Handler } from './contracts.ts'
import { preparedInit } from './hono/response.ts'
import { isContent } from './reply.ts'

const mostFieldsLogged = 10

/** The endpoint's handler, held to its `returns`: what the schema puts out is what is sent. */
export function withReturns({ handler, rules = {}, file, name }: Endpoint): Handler {
  if (!('returns' in rules)) return handler
  const schema = (rules.returns as StandardSchema | undefined)?.['~standard']
  if (!schema) throw new TypeError(`${file}: returns is not a Standard Schema`)
  rememberJsonData()

  const conform = (data: unknown, { scope }: Exchange): Awaitable<unknown> =>
    andThen(schema.validate(data, { libraryOptions: { scope } }), (result) => {
      if (!result.issues) return result.value
      const fields = fieldsOf(result.issues)
      throw new TypeError(`${file}: what ${name}() returned does not fit its returns, at ${fields}`)
    })

  const conformResponse = async (response: Response, exchange: Exchange): Promise<Response> => {
    const { data } = dataOfJson(response) ?? { data: await readJson(response, file) }
    const headers = new Headers(response.headers)
    headers.delete('Content-Length')
    headers.delete('Content-Encoding')
    const { status, statusText } = response
    return json(await conform(data, exchange), { status, statusText, headers })
  }

  const check = (value: unknown, exchange: Exchange): unknown => {
    if (value instanceof Response)
      return holdsData(value) ? conformResponse(value, exchange) : value
    const isSuccess = (preparedInit(exchange)?.status ?? 200) < 300
    return isSuccess && !isContent(value) ? conform(value, exchange) : value
  }

  return (exchange) => {
    const result = handler(exchange)
    if (!isThenable(result)) return check(result, exchange)
    return Promise.resolve(result).then((value) => check(value, exchange))
  }
}

/** A successful answer in JSON, however it was made: `Response.json()` must not leak what `json()` would not. */
function holdsData({ ok, status, headers }: Response): boolean {
  const isJson = /^application\/(?:[^;]+\+)?json\s*(?:;|$)/i.test(headers.get('Content-Type') ?? '')
  return ok && isJson && (status < 204 || status > 206)
}

function readJson(response: Response, file: string): Promise<unknown> {
  // The parser's own message would quote the body.
  return response.json().catch(() => {
    throw new TypeError(`${file}: the response is not JSON, so returns cannot check it`)
  })
}

/** A schema's messages are left out, since they may quote the value. */
function fieldsOf(issues: readonly SchemaIssue[]): string {
  const fields = issues.slice(0, mostFieldsLogged).map(({ path = [] }) => {
    const keys = path.map((part) => String(typeof part === 'object' ? part.key : part))
    return keys.length ? JSON.stringify(keys.join('.')) : 'the top level'
  })
  return [...new Set(fields)].join(', ')
}
