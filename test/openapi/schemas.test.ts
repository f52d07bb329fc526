import { Rule, validator } from 'dunder/validation'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import * as mini from 'zod/mini'
import { describeRoute, describeRoutes, ok } from './describe.ts'

const to = (name) => ({ $ref: `#/components/schemas/${name}` })
const jsonOf = ({ content }) => content['application/json'].schema
const ownSchemas = ({ schemas: { Problem, ValidationProblem, ...own } }) => own
const text = { type: 'string' }

describe('input', () => {
  it.each([
    ['our validator', validator({ name: 'required|string', age: 'integer' })],
    ['Zod', z.object({ name: z.string().min(1), age: z.int().optional() })],
  ])('comes from %s', async (_, body) => {
    const { requestBody } = (await describeRoute({ body })).operation
    expect(requestBody.required).toBe(true)
    expect(jsonOf(requestBody)).toMatchObject({
      type: 'object',
      properties: { name: { type: 'string', minLength: 1 }, age: { type: 'integer' } },
      required: ['name'],
    })
    expect(jsonOf(requestBody)).not.toHaveProperty('$schema')
  })

  it('needs no body where no field is required', async () => {
    const { operation } = await describeRoute({ body: validator({ note: 'string' }) })
    expect(operation.requestBody.required).toBe(false)
  })

  it('spells lists and objects in a query as the app reads them', async () => {
    const range = z.object({ from: z.string() })
    const query = z
      .object({ q: z.string(), tags: z.string().array().nullish(), range })
      .meta({ id: 'Q' })
    const { operation } = await describeRoute({ query, headers: z.object({ 'x-key': z.string() }) })
    expect(operation.parameters.map(({ schema, ...rest }) => rest)).toEqual([
      { name: 'q', in: 'query', required: true },
      { name: 'tags[]', in: 'query' },
      { name: 'range', in: 'query', required: true, style: 'deepObject', explode: true },
      { name: 'x-key', in: 'header', required: true },
    ])
  })

  it('gives a query without named fields as one exploded object, and warns of such headers', async () => {
    const record = z.record(z.string(), z.string())
    const { operation, warnings } = await describeRoute({ query: record, headers: record })
    expect(operation.parameters).toMatchObject([{ in: 'query', style: 'form', explode: true }])
    expect(warnings).toEqual([
      'POST /a (routes/web.routes.ts): headers is not described: its schema is not an object with named fields.',
    ])
  })

  it.each([
    ['our validator', validator({ scans: ['required', Rule.each(Rule.file())] })],
    ['Zod', z.object({ scans: z.file().array() })],
    ['a named Zod schema', z.object({ scans: z.file().meta({ id: 'Scan' }).array() })],
  ])('is multipart where %s has a file', async (_, body) => {
    const { content } = (await describeRoute({ body })).operation.requestBody
    expect(Object.keys(content)).toEqual(['multipart/form-data'])
    expect(content['multipart/form-data'].schema).toMatchObject({
      properties: { 'scans[]': { type: 'array' } },
      required: ['scans[]'],
    })
  })

  it('is of the media types that the route accepts', async () => {
    const form = 'application/x-www-form-urlencoded'
    const body = z.object({ to: z.object({ city: z.string() }) })
    const both = await describeRoute({ body, accepts: ['application/json', form] })
    expect(Object.keys(both.operation.requestBody.content)).toEqual(['application/json', form])
    expect(both.operation.requestBody.content[form].encoding).toEqual({
      to: { style: 'deepObject', explode: true },
    })
    expect((await describeRoute({ accepts: ['text/csv'] })).operation.requestBody).toEqual({
      required: true,
      content: { 'text/csv': { schema: {} } },
    })
  })
})

describe('references', () => {
  const tree = z.object({
    get kids() {
      return z.array(tree)
    },
  })
  const treeOf = (name) => ({
    type: 'object',
    properties: { kids: { type: 'array', items: to(name) } },
    required: ['kids'],
  })

  it('of a schema to itself lead to a component', async () => {
    const { operation, components } = await describeRoute({ body: tree })
    expect(jsonOf(operation.requestBody)).toEqual(to('PostABody'))
    expect(ownSchemas(components)).toEqual({ PostABody: treeOf('PostABody') })
  })

  it('to a recursive part lead to a component', async () => {
    const { operation, components } = await describeRoute({ body: z.object({ tree }) })
    expect(jsonOf(operation.requestBody).properties).toEqual({ tree: to('PostABody') })
    expect(ownSchemas(components)).toEqual({ PostABody: treeOf('PostABody') })
  })

  it('to a named schema share one component for each side', async () => {
    const user = z.object({ role: z.string().default('guest') }).meta({ id: 'a/User' })
    const { paths, components } = await describeRoutes((router) => {
      router.post('/a', { body: user, responses: { 200: user } }, ok)
      router.put('/a', { body: z.object({ user }), responses: { 200: user.array() } }, ok)
    })
    expect(Object.keys(ownSchemas(components))).toEqual(['a_UserInput', 'a_User'])
    expect(components.schemas.a_UserInput.required).toBeUndefined()
    expect(components.schemas.a_User.required).toEqual(['role'])
    expect(jsonOf(paths['/a'].put.responses[200]).items).toEqual(to('a_User'))
  })

  it('keep apart schemas of one name that differ, however deep, and ours too', async () => {
    const bodyOf = (type) => ({
      $ref: '#/$defs/Box',
      $defs: { Box: { items: { $ref: '#/$defs/Problem' } }, Problem: { type } },
    })
    const responses = { 200: { body: bodyOf('string') }, 201: { body: bodyOf('number') } }
    expect(ownSchemas((await describeRoute({ responses })).components)).toEqual({
      Box: { items: to('Problem2') },
      Problem2: text,
      Box2: { items: to('Problem3') },
      Problem3: { type: 'number' },
    })
  })

  it('are followed into a schema, and not looked for in its data', async () => {
    const properties = {
      name: text,
      default: { $ref: '#/properties/name' },
      link: { const: { $ref: '#' } },
      problem: to('Problem'),
    }
    const { components } = await describeRoute({ responses: { 200: { body: { properties } } } })
    expect(components.schemas.PostAResponse200.properties).toEqual({
      ...properties,
      default: to('PostAResponse200/properties/name'),
    })
  })
})

describe('a schema that cannot be converted', () => {
  it('is warned of by route and part, and allows anything', async () => {
    const { operation, warnings } = await describeRoute({ body: mini.object({}) })
    expect(jsonOf(operation.requestBody)).toEqual({})
    expect(warnings).toEqual([
      'POST /a (routes/web.routes.ts): body is not described: this zod schema does not implement Standard JSON Schema.',
    ])
  })

  it("is warned of with its converter's reason, once for all the forms of a route", async () => {
    const input = () => {
      throw new Error('Too odd')
    }
    const query = { '~standard': { version: 1, vendor: 'x', validate: ok, jsonSchema: { input } } }
    const { warnings } = await describeRoutes((router) => router.get('/{a?}', { query }, ok))
    expect(warnings).toEqual(['GET /{a?} (routes/web.routes.ts): query is not described: Too odd.'])
  })

  it('loses only the field at fault, if it is of Zod', async () => {
    const body = z.object({ name: z.string(), at: z.date() })
    const { operation, warnings } = await describeRoute({ body })
    expect(jsonOf(operation.requestBody).properties).toEqual({ name: text, at: {} })
    expect(warnings).toEqual([
      'POST /a (routes/web.routes.ts): body is not described at /properties/at: Date cannot be represented in JSON Schema.',
    ])
  })

  it('is not one with a date that is sent as text', async () => {
    const { operation, warnings } = await describeRoute({
      body: z.object({ at: z.coerce.date() }),
      responses: { 200: z.object({ at: z.date() }) },
    })
    const properties = { at: { type: 'string', format: 'date-time' } }
    expect(jsonOf(operation.requestBody).properties).toEqual(properties)
    expect(jsonOf(operation.responses[200]).properties).toEqual(properties)
    expect(warnings).toEqual([])
  })
})
