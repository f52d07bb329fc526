import { deepStrictEqual } from 'node:assert'
import { Rule, validator } from 'dunder/validation'
import { z } from 'zod'
import { compare, report } from '../measure.ts'

z.config({ jitless: true })

const strings = validator({
  id: 'required|uuid:4',
  name: 'required|minLength:2|maxLength:80',
  email: 'required|email',
  age: 'required|integer|min:0|max:150',
  score: 'required|numeric|min:0',
  active: 'required|boolean',
  role: 'required|anyOf:admin,editor,viewer',
  born: 'required|date',
  code: 'required|regex:^[A-Z]{3}-\\d{4}$',
  note: 'string|maxLength:200',
})

const builders = validator({
  id: [Rule.required(), Rule.uuid()],
  name: [Rule.required(), Rule.isString(), Rule.between(2, 80)],
  email: [Rule.required(), Rule.email()],
  age: [Rule.required(), Rule.integer(), Rule.max(150)],
  score: [Rule.required(), Rule.minLimit(0)],
  active: [Rule.required(), Rule.boolean()],
  role: [Rule.required(), Rule.inArray(['admin', 'editor', 'viewer'])],
  born: [Rule.required(), Rule.date()],
  code: [Rule.required(), Rule.regex(/^[A-Z]{3}-\d{4}$/)],
  note: [Rule.maxLength(200)],
})

const zod = z.object({
  id: z.uuidv4(),
  name: z.string().min(2).max(80),
  email: z.email(),
  age: z.int().min(0).max(150),
  score: z.number().min(0),
  active: z.boolean(),
  role: z.enum(['admin', 'editor', 'viewer']),
  born: z.iso.date(),
  code: z.string().regex(/^[A-Z]{3}-\d{4}$/),
  note: z.string().max(200).optional(),
})

const plain = validator({
  a: 'required|string',
  b: 'required|string',
  c: 'required|string',
  d: 'required|string',
  e: 'required|numeric',
  f: 'required|numeric',
  g: 'required|numeric',
  h: 'required|boolean',
  i: 'required|boolean',
  j: 'string',
})

const plainZod = z.object({
  a: z.string(),
  b: z.string(),
  c: z.string(),
  d: z.string(),
  e: z.number(),
  f: z.number(),
  g: z.number(),
  h: z.boolean(),
  i: z.boolean(),
  j: z.string().optional(),
})

const person = (n: number): object => ({
  id: crypto.randomUUID(),
  name: `Person ${n}`,
  email: `person.${n}@example.com`,
  age: 20 + n,
  score: n / 4,
  active: n % 2 === 0,
  role: ['admin', 'editor', 'viewer'][n % 3],
  born: `1990-03-${10 + (n % 20)}`,
  code: `ABC-${1000 + n}`,
  note: 'Prefers email',
})
const badPerson = (n: number): object => ({ ...person(n), email: 'nobody', age: 200 })
const record = (n: number): object => {
  const texts = { a: `a${n}`, b: 'some text', c: 'more text', d: 'd', j: 'j' }
  return { ...texts, e: n, f: n / 4, g: -n, h: true, i: false }
}

const workloads = [
  ['ten fields, strings', strings, zod, person],
  ['ten fields, builders', builders, zod, person],
  ['ten fields, two of them wrong', strings, zod, badPerson],
  ['ten fields, types only', plain, plainZod, record],
] as const

for (const [title, { '~standard': ours }, peer, make] of workloads) {
  // As a body would arrive.
  const inputs = Array.from({ length: 64 }, (_, n): unknown => JSON.parse(JSON.stringify(make(n))))
  for (const input of inputs) {
    const result = ours.validate(input)
    if (result instanceof Promise) throw new Error('The validator was not synchronous')
    const { data, error } = peer.safeParse(input)
    deepStrictEqual(
      result.issues ? result.issues.map(({ path }) => path) : result.value,
      error ? error.issues.map(({ path }) => path) : data,
    )
  }
  const theirs = peer['~standard']
  const rates = await compare({
    dunder: (n) => ours.validate(inputs[n % 64]),
    'Zod safeParse': (n) => peer.safeParse(inputs[n % 64]),
    'Zod ~standard': (n) => theirs.validate(inputs[n % 64]),
  })
  report(title, rates)
}
