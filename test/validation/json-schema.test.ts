import Ajv from 'ajv'
import Ajv2020 from 'ajv/dist/2020.js'
import { defineRule, Rule, validator } from 'dunder/validation'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'

const schemaOf = (rules, side = 'input', target = 'draft-2020-12', options = {}) =>
  validator(rules, options)['~standard'].jsonSchema[side]({ target })

describe('the JSON Schema', () => {
  it('tells what may be sent from what comes out', () => {
    const rules = { email: 'required|email', page: 'integer|min:1|default:1' }
    const shared = {
      $schema: 'https://json-schema.org/draft/2020-12/schema',
      type: 'object',
      properties: {
        email: {
          type: 'string',
          format: 'email',
          minLength: 1,
          maxLength: 254,
          pattern: expect.any(String),
        },
        page: { type: 'integer', minimum: 1, default: 1 },
      },
    }
    expect(schemaOf(rules)).toEqual({ ...shared, required: ['email'] })
    expect(schemaOf(rules, 'output')).toEqual({
      ...shared,
      required: ['email', 'page'],
      additionalProperties: false,
    })
    expect(schemaOf(rules, 'input', 'draft-07', { strict: true }).additionalProperties).toBe(false)
  })

  const even = defineRule({ name: 'even', check: () => true, schema: { multipleOf: 2 } })

  it.each([
    ['anyOf:a,b', { type: 'string', enum: ['a', 'b'] }],
    ['integer|anyOf:1,2', { type: 'integer', enum: [1, 2] }],
    ['integer|length:4', { type: 'integer' }],
    ['nullable|boolean', { anyOf: [{ type: 'boolean' }, { type: 'null' }] }],
    ['startsWith:a.|endsWith:z', { type: 'string', pattern: '^a\\.', allOf: [{ pattern: 'z$' }] }],
    ['file', { type: 'string', format: 'binary' }],
    [Rule.each('date'), { type: 'array', items: expect.objectContaining({ type: 'string' }) }],
    [['integer', even()], { type: 'integer', multipleOf: 2 }],
    [z.string().max(3), { type: 'string', maxLength: 3 }],
  ])('describes a field (%#)', (rules, expected) => {
    expect(schemaOf({ a: rules }).properties.a).toEqual(expected)
  })

  it('speaks the dialect of OpenAPI 3.0', () => {
    const rules = { a: 'nullable|integer:positive', b: 'array' }
    expect(schemaOf(rules, 'input', 'openapi-3.0')).toEqual({
      type: 'object',
      properties: {
        a: { type: 'integer', minimum: 0, exclusiveMinimum: true, nullable: true },
        b: { type: 'array', items: {} },
      },
    })
  })

  it('refuses a dialect it does not know', () => {
    expect(() => schemaOf({}, 'input', 'draft-03')).toThrow('no JSON Schema target "draft-03"')
  })

  it.each([
    ['draft-2020-12', Ajv2020],
    ['draft-07', Ajv],
  ])('in %s holds for all data that comes out, as Ajv reads it', (target, Checker) => {
    const fields = [
      ...['required|slug|maxLength:3', 'present|integer:negative', 'nullable|anyOf:a,1', 'hex'],
      ...['boolean|default:1', 'array:1', 'latitude', 'string|maxLength:2', 'keyExists:a'],
      ...[Rule.each({ a: 'required' }), Rule.between(1, 2), Rule.inArray([1, 'a'])],
    ]
    const samples = fc.constantFrom('a', '1', '', '-1', -1, 1, [{ a: 1 }], { a: 1 })
    for (const rules of fields) {
      const form = validator({ a: rules })
      const schema = form['~standard'].jsonSchema.output({ target })
      const holds = new Checker({ strict: false }).compile(schema)
      const inputs = fc.sample(fc.oneof(samples, fc.jsonValue()), { seed: 1, numRuns: 200 })
      const passed = inputs.map((a) => form.validateSync({ a })).filter(({ ok }) => ok)
      expect(passed.length).toBeGreaterThan(0)
      expect(passed.filter(({ data }) => !holds(data))).toEqual([])
    }
  })
})
