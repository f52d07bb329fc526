import { formatMessagesSync, type Message } from 'esbuild'
import { Failure } from '../failure.ts'

/** esbuild's errors, each with its file and line. */
export function describeErrors(errors: Message[]): string {
  if (errors.some(({ text }) => text === 'Could not resolve "@hono/node-server"'))
    return 'On Node the app needs an adapter. Run: npm install @hono/node-server'
  const told = errors.map((error) => ({ ...error, notes: [] }))
  return `The app could not be bundled.\n\n${formatMessagesSync(told, { kind: 'error' }).join('').trimEnd()}`
}

/** Throws a failed build as the user's mistake. */
export function explainBuildFailure(error: { errors?: Message[] }): never {
  throw error.errors ? new Failure(describeErrors(error.errors)) : error
}
