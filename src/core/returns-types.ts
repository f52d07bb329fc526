// How the compiler holds a handler to its `returns`.
import type { StatusCode, SuccessStatusCode } from 'hono/utils/http-status'
import type { ResponseOf } from '../http/responses.ts'
import type { SchemaInput, SchemaOutput } from '../http/schema.ts'
import type { Responder } from './scope-types.ts'

/** What a handler with these rules may return. */
export type ResultFor<Rules> = Rules extends { returns: infer Schema }
  ? Answer<Readable<Accepted<Schema>>> | PromiseLike<Answer<Readable<Accepted<Schema>>>>
  : unknown

/** A class, provided that each of its handlers fits its `returns`. `routes.gen.ts` applies it. */
export type FitsReturns<Class extends { prototype: Handlers<Class> }> = Class

type Handlers<Class> = 'input' extends keyof Class
  ? {
      [Name in keyof Class['input'] as 'returns' extends keyof Class['input'][Name]
        ? Name
        : never]: (...args: never) => ResultFor<Class['input'][Name]>
    }
  : unknown

type Answer<Data> =
  | Data
  | ResponseOf<Data, number>
  | ResponseOf<unknown, Exclude<StatusCode, SuccessStatusCode>>
  | Responder
  | Error

/** A schema that takes anything is judged by what it puts out. */
type Accepted<Schema> =
  unknown extends SchemaInput<Schema>
    ? SchemaOutput<Schema>
    : // biome-ignore lint/suspicious/noConfusingVoidType: a handler with no `return` has this type
      SchemaInput<Schema> | (undefined extends SchemaInput<Schema> ? void : never)

/** Nothing changes what a handler returned, so its lists may be read-only. */
type Readable<Data> = Data extends readonly unknown[] | Record<string, unknown>
  ? { readonly [Key in keyof Data]: Readable<Data[Key]> }
  : Data
