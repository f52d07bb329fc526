import type { Responder } from '../core/scope-types.ts'

/** One server-sent event. */
export interface EventMessage<Name extends string = string> {
  /** Its name, on one line. Default `message`. */
  event?: Name | undefined
  /** What a client that reconnects sends as `lastEventId`. Printable ASCII, with no space at either end. */
  id?: string | number | undefined
  /** Sent as JSON. */
  data?: unknown
}

/** The argument of the function that yields the events. */
export interface EventsContext {
  /** Aborted when the client leaves, the server stops or the stream ends. Pass it to whatever waits. */
  readonly signal: AbortSignal
  /** The last `id` that a reconnecting client saw. The client writes it, so check it like any input. */
  readonly lastEventId: string | undefined
}

export interface EventsOptions {
  /** The milliseconds of silence after which a comment keeps the connection open. Default 5,000. */
  heartbeat?: number | false | undefined
  /** The milliseconds that a client waits before it reconnects. By default the client decides. */
  retry?: number | undefined
  /** Further headers of the response. */
  headers?: HeadersInit | undefined
}

export type Producer<Message> = (
  context: EventsContext,
) => AsyncIterable<Message> | Iterable<Message>

declare const messages: unique symbol

/** What `events()` gives a handler to return. Its type remembers the messages, for the client. */
export interface EventStream<Message = EventMessage> extends Responder {
  readonly [messages]: Message
}
