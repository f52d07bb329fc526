import type { Responder } from '../../core/scope-types.ts'
import type { EventStream } from '../../events/index.ts'
import type { FieldErrors } from '../../http/errors.ts'
import type { JsonResponse } from '../../http/responses.ts'
import type { Json } from './json.ts'

/** Why a call failed: the server's RFC 9457 document, with any further members it has. */
export interface Problem {
  type: string
  title: string
  status: number
  /** Stable, for programs to switch on. `response_unexpected` if the server sent no problem. */
  code: string
  detail: string
  /** A 422's messages by field. Empty for a problem that has none. */
  errors: FieldErrors
  [member: string]: unknown
}

/** An answer with a status from 200 to 299. */
export interface Success<Data = unknown, Status = number> {
  ok: true
  status: Status
  data: Data
  problem?: undefined
  error?: undefined
  response: Response
}

/** Any other answer. */
export interface Failure<Shape = unknown> {
  ok: false
  status: number
  data?: undefined
  problem: Problem
  /** The app's error in a shape of its own: the body, if that is JSON and no problem document. */
  error?: Shape
  /** The body as it came, whatever it is. */
  body: unknown
  response: Response
}

/** What Hono's `c.json()` returns. */
interface HonoJson<Data, Status> {
  _data: Data
  _status: Status
  _format: 'json'
}

type Sent<Data, Status> = number extends Status
  ? Success<Json<Data>>
  : `${Status & number}` extends `${1 | 3 | 4 | 5}${string}`
    ? never
    : Success<Json<Data>, Status>

// Data with a `name` and a `message` is assignable to `Error`, but has no `stack`.
type IsError<Value> = Value extends Error ? ('stack' extends keyof Value ? true : false) : false

type Bytes = ReadableStream | Blob | Uint8Array | ArrayBuffer

type Page = { readonly isEscaped: true } | Responder

/** The successes that a handler's return type can become. It mirrors `toResponse`. */
export type SuccessOf<Value> = unknown extends Value
  ? Success
  : Value extends JsonResponse<infer Data, infer Status> | HonoJson<infer Data, infer Status>
    ? Sent<Data, Status>
    : Value extends Response | Bytes
      ? Success
      : Value extends EventStream<unknown>
        ? Success<ReadableStream<Uint8Array>>
        : Value extends Page
          ? Success<string>
          : Value extends void
            ? Success<undefined>
            : IsError<Value> extends true
              ? never
              : Success<Json<Value>>

/** The same for a handler with `returns`, whose data is replaced by the schema's `Output`. It mirrors `withReturns`. */
export type CheckedSuccessOf<Value, Output> = unknown extends Value
  ? SuccessOf<Output>
  : Value extends JsonResponse<unknown, infer Status> | HonoJson<unknown, infer Status>
    ? Sent<Output, Status>
    : Value extends Response
      ? Success<Json<Output>>
      : Value extends Bytes | Page
        ? SuccessOf<Value>
        : IsError<Value> extends true
          ? never
          : SuccessOf<Output>
