import type { SchemaOutput } from '../../http/schema.ts'
import type { ApiShape, EndpointOf, Method, PathOf } from './endpoints.ts'
import type { EventsCall, EventsIn } from './events.ts'
import type { Get } from './handlers.ts'
import type { Json } from './json.ts'
import type { CallOptions, FetchOptions, LastArgument, UrlOptions } from './options.ts'
import type { CheckedSuccessOf, Failure, Success, SuccessOf } from './result.ts'

/** What every call of a client shares. Any other option of `fetch`, such as `credentials`, is passed on. */
export interface ClientOptions extends FetchOptions {
  /** Sends a request in place of the global `fetch`. `app.fetch` calls an app in process. */
  fetch?: (request: Request) => Response | Promise<Response>
  /** Sent with every call. A function is asked each time. */
  headers?: HeadersInit | (() => HeadersInit | Promise<HeadersInit>)
}

type RulesOf<Api extends ApiShape, Verb extends Method, Path> = Get<
  EndpointOf<Api, Verb, Path>,
  'rules'
>

type Returned<Endpoint> = Endpoint extends { handler: (...args: never) => infer Value }
  ? Awaited<Value>
  : unknown

type Answer<Endpoint> = Endpoint extends { rules: { returns: infer Schema } }
  ? CheckedSuccessOf<Returned<Endpoint>, SchemaOutput<Schema>>
  : SuccessOf<Returned<Endpoint>>

/** What the app says that its error handler sends. */
type ErrorShape<Api> = Api extends { openapi: { errors: infer Schema } }
  ? Json<SchemaOutput<Schema>>
  : unknown

type SuccessAt<Api extends ApiShape, Verb extends Method, Path> = Verb extends 'head'
  ? Success<unknown>
  : Answer<EndpointOf<Api, Verb, Path>>

/**
 * What a call takes.
 *
 * @example
 * type NewInvoice = OptionsOf<Api, 'post', '/invoices'>['body']
 */
export type OptionsOf<
  Api extends ApiShape,
  Verb extends Method,
  Path extends PathOf<Api, Verb>,
> = CallOptions<Verb, Path, RulesOf<Api, Verb, Path>>

/**
 * The `data` of a call that succeeds.
 *
 * @example
 * type Invoice = DataOf<Api, 'get', '/invoices/__id'>
 */
export type DataOf<Api extends ApiShape, Verb extends Method, Path extends PathOf<Api, Verb>> = Get<
  SuccessAt<Api, Verb, Path>,
  'data'
>

type EventsAt<Api extends ApiShape, Path> = EventsIn<Returned<EndpointOf<Api, 'get', Path>>>

/**
 * What `api.events()` yields.
 *
 * @example
 * type FeedEvent = EventOf<Api, '/invoices/feed'>
 */
export type EventOf<Api extends ApiShape, Path extends PathOf<Api, 'get'>> = EventsAt<Api, Path>

interface Streaming<Stream> {
  /** Leaves a success unread: `data` is its body's stream. */
  stream?: Stream
}

// A path that broke a constraint would be taken for all the paths at once: the compiler would work
// out every route, and then blame the number of arguments.
type Known<Path, Paths> = Path extends Paths ? Path : Paths

type Caller<Api extends ApiShape, Verb extends Method> = <
  Path extends string,
  Stream extends boolean = false,
>(
  path: Known<Path, PathOf<Api, Verb>>,
  ...options: LastArgument<
    ([Path] extends [PathOf<Api, Verb>]
      ? CallOptions<Verb, Path, RulesOf<Api, Verb, Path>>
      : unknown) &
      Streaming<Stream>
  >
) => Promise<
  | (Stream extends true ? Success<ReadableStream<Uint8Array> | null> : SuccessAt<Api, Verb, Path>)
  | Failure<ErrorShape<Api>>
>

/** A function for each HTTP method, which takes the paths that answer it. */
export type Client<Api extends ApiShape> = { readonly [Verb in Method]: Caller<Api, Verb> } & {
  /** The server-sent events of a route. It reconnects, and ends when the route's generator does. */
  events<Path extends string>(
    path: Known<Path, PathOf<Api, 'get'>>,
    ...options: LastArgument<
      ([Path] extends [PathOf<Api, 'get'>]
        ? CallOptions<'get', Path, RulesOf<Api, 'get', Path>>
        : unknown) &
        EventsCall
    >
  ): AsyncGenerator<EventsAt<Api, Path>, void, undefined>

  /** The URL of a route, for a link, a form or an `EventSource`. */
  url<Path extends string>(
    path: Known<Path, PathOf<Api, Method>>,
    ...options: [Path] extends [PathOf<Api, Method>]
      ? LastArgument<
          UrlOptions<Path, Path extends PathOf<Api, 'get'> ? RulesOf<Api, 'get', Path> : unknown>
        >
      : [options?: unknown]
  ): string
}
