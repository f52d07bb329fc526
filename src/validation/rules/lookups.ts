import type { Awaitable } from '../../primitives/awaitable.ts'
import { type Database, isIdentifier } from '../database.ts'
import { type Definition, define } from '../definition.ts'
import { isBlank, isScalar } from '../kinds.ts'
import { requireOption } from '../options.ts'
import { optional, type Parameter, parameter } from '../parameters.ts'
import type { RuleScope } from '../rule-scope.ts'
import type { Visit } from '../run.ts'

type RowId = string | number

/** The id of a row that does not count, or a way to get it from the request. */
export type IgnoredRow = RowId | ((scope: RuleScope) => RowId | null | undefined)

function identifier(name: string): Parameter<string> {
  return parameter(name, 'a name of letters, digits and underscores', (given) =>
    typeof given === 'string' && isIdentifier(given) ? given : undefined,
  )
}

const ignored = parameter<IgnoredRow>('ignore', 'an id, a {parameter} or a function', (given) => {
  const name = typeof given === 'string' && /^\{(\w+)\}$/.exec(given)?.[1]
  if (name) return ({ params }) => params[name]
  const isUsable = ['string', 'number', 'function'].includes(typeof given) && given !== ''
  return isUsable ? (given as IgnoredRow) : undefined
})

function fromRequest<Value>(given: Value | ((scope: RuleScope) => Value), visit: Visit): Value {
  if (typeof given !== 'function') return given
  return (given as (scope: RuleScope) => Value)(visit.run.requireScope(visit))
}

function lookup(wanted: boolean): Definition {
  const parameters = [
    identifier('table'),
    identifier('column'),
    optional(ignored),
    optional(identifier('idColumn'), 'id'),
  ] as const
  return define('any', parameters, ([table, column, ignore, idColumn], { options }) => {
    const database = requireOption(options, 'database', 'd1Database(…) or sqliteDatabase(…)')
    return {
      test: (value) => isScalar(value) || 'invalid',
      async inspect(sent, visit) {
        // The run has reported the limit, so there is no second failure to add.
        if (!visit.run.spend('queries', 1, visit.path)) return true
        const value = typeof sent === 'string' ? sent : Number(sent)
        const id = fromRequest<RowId | null | undefined>(ignore, visit)
        const row = isBlank(id) ? undefined : { column: idColumn, value: id }
        const source = await fromRequest<Awaitable<Database>>(database, visit)
        const found = await source.has({ table, column, value, ignore: row })
        return Boolean(found) === wanted
      },
    }
  })
}

export const lookupRules = {
  unique: lookup(false),
  exists: lookup(true),
  csrf: define('text', [], (_, { options }) => {
    const csrf = requireOption(options, 'csrf', 'createCsrf(…) from dunder/auth')
    return {
      presence: { required: true },
      // `nullable` and `default` excuse a field from `required`. Nothing excuses it from this.
      always: true,
      inspect: async (token, visit) =>
        Boolean(token) && (await csrf.verify(token, visit.run.requireScope(visit))) === true,
    }
  }),
}
