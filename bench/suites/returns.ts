import { type Contender, dunderMain } from '../routing/contenders.ts'
import { race } from '../routing/race.ts'

const sent = Array.from({ length: 100 }, (_, id) => ({ id, name: `Row ${id}`, paid: id % 2 === 0 }))

const appWith =
  (members: string): Contender =>
  () => ({
    'main.ts': dunderMain,
    'routes/rows.ts': `import { HttpController } from 'dunder'
import { z } from 'zod'
const rows = ${JSON.stringify(sent.map((row) => ({ ...row, secret: 'not to be sent' })))}
const schema = z.array(z.object({ id: z.int(), name: z.string(), paid: z.boolean() }))
export default class extends HttpController<'/rows'> {\n${members}\n}`,
  })

/** A list of 100 rows under `returns`, against the same route calling the schema itself. */
export default function returns(): void {
  const route = { method: 'GET', path: '/rows' }
  const probes = {
    '100 rows': [{ ...route, headers: {}, status: 200, answer: JSON.stringify(sent) }],
  }
  race('returns', [{ name: 'rows', routes: [{ ...route, id: 0, guarded: false }], probes }], {
    Dunder: appWith('static input = { get: { returns: schema } }\nget() { return rows }'),
    'by hand': appWith('get() { return schema.parse(rows) }'),
  })
}
