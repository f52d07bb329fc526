export { events } from './events.ts'
export type { EventMessage, EventStream, EventsContext, EventsOptions } from './types.ts'
