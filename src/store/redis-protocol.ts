import { type Counter, milliseconds, tallyOf } from './counter.ts'
import type { Operation } from './operation.ts'
import { scripts } from './redis-script.ts'
import type { Run } from './shared-store.ts'

/** Sends `EVAL`. Not `EVALSHA`: it would save a kilobyte, and cost a second trip on each cold server. */
export type Evaluate = (script: string, keys: string[], args: string[]) => PromiseLike<unknown>

/** Runs operations as scripts, through any client. */
export function overRedis(evaluate: Evaluate): Run {
  return async (name, operation) => {
    const now = Date.now()
    // The braces put both keys in one slot of a cluster.
    const key = `dunder:{${name}}`
    const keys = [key, `${key}:${crypto.randomUUID()}`]
    let reply: unknown
    try {
      reply = await evaluate(scripts[operation.type], keys, argumentsOf(operation, now))
    } catch (error) {
      throw withoutCommand(error)
    }

    const [, verdict, record = ''] = /^(yes|no) (.*)$/s.exec(String(reply)) ?? []
    // An aborted Upstash call comes back as a success with no result.
    if (!verdict) throw new Error('Redis failed: its reply was not one that the script gives')
    checkFormat(record)
    if (operation.type === 'get') return readValue(record)
    if (operation.type !== 'count') return verdict === 'yes'
    return tallyOf(readCounter(record), verdict === 'yes', operation.charge, now)
  }
}

function argumentsOf(operation: Operation, now: number): string[] {
  if ('ttl' in operation) {
    return [`v1 value ${JSON.stringify(operation.value)}`, `${milliseconds(operation.ttl)}`]
  }
  if (operation.type !== 'count') return []
  const { window, cost, limit, grant = 0, sliding, peek, owner = null } = operation.charge
  return [
    ...[now, milliseconds(window), cost, limit, grant].map(String),
    sliding ? 'sliding' : 'fixed',
    peek ? 'peek' : 'spend',
    JSON.stringify(owner),
  ]
}

function checkFormat(record: string): void {
  const format = /^v(\d+) /.exec(record)?.[1] ?? '1'
  if (format === '1') return
  throw new Error(`Redis holds a record of format ${format}; this release reads format 1`)
}

function readValue(record: string): string | undefined {
  const json = /^v1 value (".*")$/s.exec(record)?.[1]
  return json && JSON.parse(json)
}

function readCounter(record: string): Counter {
  const [, , count, previous, granted, ends, ...owner] = record.split(' ')
  return {
    count: Number(count),
    previous: Number(previous),
    granted: Number(granted),
    ends: Number(ends),
    owner: JSON.parse(owner.join(' ')) ?? undefined,
  }
}

/** Clients put the whole command, with its value, in an error's message or fields, and errors are logged. */
function withoutCommand(error: unknown): Error {
  const [reason] = String(error).split(/, command was|, with args beginning/)
  return new Error(`Redis failed: ${reason}`)
}
