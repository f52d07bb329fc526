import { DatabaseSync } from 'node:sqlite'
import { d1Database } from 'dunder/cloudflare'
import { sqliteDatabase } from 'dunder/fs'
import { Rule, validator } from 'dunder/validation'
import { describe, expect, it, vi } from 'vitest'

describe('unique and exists', () => {
  const connection = new DatabaseSync(':memory:')
  connection.exec(`
    CREATE TABLE users (id INTEGER PRIMARY KEY, email TEXT, "order" TEXT);
    INSERT INTO users VALUES (1, 'ada@a.test', '42'), (2, 'bo@a.test', NULL)`)
  const database = sqliteDatabase(connection)
  const errorOf = async (rules, a, scope) =>
    (await validator({ a: rules }, { database }).validate({ a }, scope)).errors.a?.[0]

  it.each([
    ['unique:users,email', 'new@a.test', undefined],
    ['unique:users,email', 'ada@a.test', 'a is already taken'],
    ['unique:users,email,1', 'ada@a.test', undefined],
    ['unique:users,email,{id}', 'bo@a.test', undefined],
    ['unique:users,email,{id}', 'ada@a.test', 'a is already taken'],
    ['unique:users,email,{absent}', 'bo@a.test', 'a is already taken'],
    ['unique:users,email,42,order', 'bo@a.test', 'a is already taken'],
    [Rule.unique('users', 'email', { ignore: ({ params }) => params.id }), 'bo@a.test', undefined],
    [Rule.unique('users', 'email', { ignore: 42, idColumn: 'order' }), 'ada@a.test', undefined],
    ['exists:users,id', '2', undefined],
    ['integer|exists:users,order', '42', undefined],
    ['exists:users,email', "' OR 1=1 --", 'a does not exist'],
    ['exists:users,id', [1], 'a is not valid'],
    [Rule.exists('users', 'id', { message: 'Who?' }), 3, 'Who?'],
  ])('under %j, %j gives %j', async (rules, value, message) => {
    expect(await errorOf(rules, value, { params: { id: '2' } })).toBe(message)
  })

  it('refuse a name that is not a plain identifier, in a rule and in the adapter', async () => {
    expect(() => validator({ a: 'unique:users;--,email' }, { database })).toThrow('table must be')
    await expect(database.has({ table: 'users', column: 'a"b', value: 1 })).rejects.toThrow(
      'not a plain table or column name',
    )
  })

  it('throw for a misspelled column, which SQLite could take for a string', async () => {
    await expect(errorOf('unique:users,emial', 'x')).rejects.toThrow('no such column')
  })

  it('say so when they need a request and have none', async () => {
    await expect(errorOf('unique:users,email,{id}', 'x')).rejects.toThrow('validate(input, scope)')
  })

  it('ask nothing about an absent or invalid value', async () => {
    const has = vi.fn()
    const rules = { a: 'email|unique:users,email', b: 'exists:users,id' }
    await validator(rules, { database: { has } }).validate({ a: 'x' })
    expect(has).not.toHaveBeenCalled()
  })

  it('make at most 100 look-ups for an input, those of inner validators included', async () => {
    const has = vi.fn(() => true)
    const line = validator({ id: 'exists:users,id' }, { database: { has } })
    const order = validator({ lines: Rule.each(line) })
    expect((await order.validate({ lines: Array(101).fill({ id: 1 }) })).errors).toEqual({
      'lines.100.id': ['id is past the limit of 100 look-ups in one input'],
    })
    expect(has).toHaveBeenCalledTimes(100)
  })

  it('take their database from an async function', async () => {
    const user = validator(
      { a: 'exists:users,id' },
      { database: async () => ({ has: () => false }) },
    )
    expect((await user.validate({ a: 1 }, {})).errors).toEqual({ a: ['a does not exist'] })
  })

  it('have adapters that refuse what is no database', () => {
    expect(() => d1Database(undefined)).toThrow('takes a D1 binding')
    expect(() => sqliteDatabase('app.db')).toThrow('takes an open database')
  })
})

describe('csrf', () => {
  const csrf = { verify: async (token, scope) => token === scope.token }
  const errorsOf = async (rules, token) =>
    (await validator({ token: rules }, { csrf }).validate({ token }, { token: 'good' })).errors

  it('passes the token that the verifier accepts for the request', async () => {
    expect(await errorsOf('csrf', 'good')).toEqual({})
  })

  it.each([['csrf'], ['nullable|csrf'], ['csrf|default:x'], [Rule.csrf()]])(
    'under %j fails a wrong, empty or absent token',
    async (rules) => {
      for (const token of ['bad', '', null, undefined, ['good'], 1]) {
        expect(await errorsOf(rules, token)).toEqual({
          token: ['token is missing or has expired; reload the page and try again'],
        })
      }
    },
  )
})
