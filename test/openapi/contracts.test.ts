import { Ajv2020 } from 'ajv/dist/2020.js'
import { events } from 'dunder/events'
import { validator } from 'dunder/validation'
import { createParser } from 'eventsource-parser'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { groupApp } from '../support/group-app.ts'
import { describeApp, describeRoute } from './describe.ts'

const user = z.object({ id: z.int() }).meta({ id: 'User' })
const named = (name) => ({
  'application/json': { schema: { $ref: `#/components/schemas/${name}` } },
})
const contents = ({ responses }) =>
  Object.fromEntries(Object.entries(responses).map(([status, { content }]) => [status, content]))

describe('returns', () => {
  it('is the 200', async () => {
    const { operation } = await describeRoute({ returns: user })
    expect(contents(operation)).toEqual({ 200: named('User') })
  })

  it('is the body of each success that the route names without one', async () => {
    const own = z.object({ job: z.string() }).meta({ id: 'Job' })
    const responses = { 201: 'Made', 202: own, 204: 'Nothing to do', 303: 'There already' }
    const { operation } = await describeRoute({ returns: user, responses })
    expect(Object.keys(operation.responses)).toEqual(['201', '202', '204', '303', 'default'])
    expect(contents(operation)).toEqual({ 201: named('User'), 202: named('Job') })
  })

  it.each([
    ['a Zod object', z.object({ role: z.string().default('clerk') }), { hash: 'x' }],
    ['a validator', validator({ id: 'required|integer' }), { id: 1, hash: 'x' }],
    ['a list', z.array(z.object({ at: z.date() })), [{ at: new Date(0) }]],
    ['a string', z.string(), 'text'],
    ['a date', z.date(), new Date(0)],
  ])('of %s describes what is really sent', async (_, returns, value) => {
    const { app } = groupApp((router) => router.get('/a', { returns }, () => value))
    const { paths, warnings } = await describeApp(app)
    const response = await app.request('/a')
    const [type] = response.headers.get('Content-Type').split(';')
    const { schema } = paths['/a'].get.responses[response.status].content[type]
    const body = await (type === 'text/plain' ? response.text() : response.json())
    const ajv = new Ajv2020({ validateFormats: false })
    expect([ajv.validate(schema, body), ajv.validate(schema, 7), warnings]).toEqual([
      true,
      false,
      [],
    ])
  })
})

describe('the errors option', () => {
  const errors = z.object({ message: z.string() })

  it('is the body of every refusal, in place of problem documents', async () => {
    const rules = { body: user, security: ['bearer'], responses: { 409: 'Taken' } }
    const { operation, components } = await describeRoute(rules, { errors })
    expect(operation.responses[409].content).toEqual(named('ErrorBody'))
    expect(Object.keys(components.responses)).toContain('ValidationFailed')
    for (const { content } of Object.values(components.responses))
      expect(content).toEqual(named('ErrorBody'))
    expect(components.schemas.ErrorBody.required).toEqual(['message'])
    expect(JSON.stringify(components.schemas)).not.toContain('Problem')
  })

  it("keeps its own name, and gives way to a response's own body", async () => {
    const options = { errors: errors.meta({ id: 'Oops' }) }
    const { operation, components } = await describeRoute({ responses: { 409: user } }, options)
    expect(components.responses.Problem.content).toEqual(named('Oops'))
    expect(operation.responses[409].content).toEqual(named('User'))
  })
})

describe('a stream of events', () => {
  it('is listed with the data of each event, as it is really sent', async () => {
    const responses = { 200: { events: { joined: user, message: z.string() } } }
    const handler = () =>
      events(() => [{ event: 'joined', id: 1, data: { id: 7 } }, { data: 'hi' }])
    const { app } = groupApp((router) => router.get('/a', { responses }, handler))
    const { schema } = (await describeApp(app)).paths['/a'].get.responses[200].content[
      'text/event-stream'
    ]
    expect(schema.oneOf.map(({ properties }) => properties.data.contentSchema)).toEqual([
      { $ref: '#/components/schemas/User' },
      { type: 'string' },
    ])
    const fits = new Ajv2020({ strict: false }).compile(schema)
    const verdicts = []
    const text = await (await app.request('/a')).text()
    createParser({ onEvent: (each) => verdicts.push(fits(each)) }).feed(
      `${text}event: other\ndata: 1\n\n`,
    )
    expect(verdicts).toEqual([true, true, false])
  })

  it('needs no schemas', async () => {
    const { operation } = await describeRoute({ responses: { 200: { events: {} } } })
    expect(contents(operation)).toEqual({ 200: { 'text/event-stream': { schema: {} } } })
  })
})
