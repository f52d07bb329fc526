import type { Failure, Problem } from './types/result.ts'

/** What `api.events()` throws when the server refuses the stream, or fails while it sends it. */
export class EventsError extends Error {
  declare readonly status: number
  declare readonly problem: Problem
  /** The body of a refusal as it came, for errors that the app writes in a shape of its own. */
  declare readonly body: unknown
  declare readonly response: Response

  constructor({
    problem,
    body,
    response,
  }: Pick<Failure, 'problem' | 'response'> & { body?: unknown }) {
    super(problem.detail)
    Object.assign(this, { name: 'EventsError', status: problem.status, problem, body, response })
  }
}
