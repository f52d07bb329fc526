import type { EventStream } from '../../events/index.ts'
import type { Json } from './json.ts'

/** What `api.events()` takes beside the options of any GET. */
export interface EventsCall {
  /** Resumes after the event with this id. */
  lastEventId?: string | undefined
  /** How many times in a row it tries to reconnect. By default there is no limit. */
  retries?: number | undefined
}

/** One event, as `api.events()` yields it. */
export interface ReceivedEvent<Name = string, Data = unknown> {
  event: Name
  /** The latest id that the stream has sent, with this event or before it. */
  id: string | undefined
  data: Data
}

type Member<Message, Key> = Key extends keyof Message ? Message[Key] : undefined

type NameOf<Name> = Name extends string ? Name : 'message'

type DataOf<Data> = unknown extends Data ? Data : Data extends undefined ? undefined : Json<Data>

type Received<Message> = Message extends unknown
  ? ReceivedEvent<NameOf<Member<Message, 'event'>>, DataOf<Member<Message, 'data'>>>
  : never

type MessagesIn<Value> = Value extends EventStream<infer Message> ? Message : never

/** The events of a handler's return type. Only `events()` says what they are. */
export type EventsIn<Value> = [MessagesIn<Value>] extends [never]
  ? ReceivedEvent
  : Received<MessagesIn<Value>>
