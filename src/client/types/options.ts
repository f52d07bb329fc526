// What one call takes, from the route's path and its schemas.

import type { Empty } from '../../core/scope-types.ts'
import type { SchemaInput } from '../../http/schema.ts'
import type { PatternArgs, PatternParams } from '../../match/patterns/types.ts'
import type { Flatten } from './json.ts'

/** A path with its route-file wildcards spelled as a pattern spells them. */
type AsPattern<Path> = Path extends `${infer Before}/__${infer After}`
  ? After extends `${infer Name}/${infer Rest}`
    ? `${Before}/${AsCapture<Name>}${AsPattern<`/${Rest}`>}`
    : `${Before}/${AsCapture<After>}`
  : Path & string

type AsCapture<Name extends string> = Name extends `...${infer Bare}`
  ? AsCapture<Bare>
  : Name extends ''
    ? '(:mixed)'
    : `{${Name}}`

/** What can be written for a capture that the handler reads as `Value`. */
type Written<Value> = Value extends number | undefined ? Value : string | number

type Params<Read> = Flatten<
  { [Name in keyof Read as undefined extends Read[Name] ? never : Name]: Written<Read[Name]> } & {
    [Name in keyof Read as undefined extends Read[Name] ? Name : never]?: Written<Read[Name]>
  }
>

type Args<Read> = Read extends [infer First, ...infer Rest]
  ? undefined extends First
    ? readonly [Written<First>?, ...Partial<Args<Rest>>]
    : readonly [Written<First>, ...Args<Rest>]
  : readonly []

/** A member that can be left out when `Nothing` would do for it. */
type Member<Name extends string, Value, Nothing = Empty> = [Nothing] extends [Value]
  ? { [Key in Name]?: Value }
  : { [Key in Name]: Value }

type ParamsMember<Read> = [keyof Read] extends [never]
  ? { params?: never }
  : Member<'params', Params<Read>>

type Accepted<Rules, Part extends string, Otherwise> =
  Rules extends Record<Part, infer Schema> ? SchemaInput<Schema> : Otherwise

export type UrlOptions<Path, Rules> = ParamsMember<PatternParams<AsPattern<Path>>> &
  Member<'args', Args<PatternArgs<AsPattern<Path>>>, []> &
  Member<'query', Accepted<Rules, 'query', object>>

/** What `fetch` takes beside the parts that the client writes. */
export type FetchOptions = Omit<RequestInit, 'method' | 'headers' | 'body'>

export type CallOptions<Method, Path, Rules> = UrlOptions<Path, Rules> &
  (Method extends 'get' | 'head'
    ? { body?: never }
    : Member<'body', Accepted<Rules, 'body', unknown>>) & {
    // None is required, since the client's own headers may hold it.
    headers?: Partial<Accepted<Rules, 'headers', Empty>> &
      Record<string, string | number | undefined>
  } & FetchOptions

/** The options as a call's last argument, which can be left out if they all can. */
export type LastArgument<Options> = Empty extends Options ? [options?: Options] : [options: Options]
