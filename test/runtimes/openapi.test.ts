import { expect, it } from 'vitest'
import { documentErrors, typedCalls } from '../openapi/prove.ts'
import { buildFixture, onEachRuntime } from '../support/server.ts'
import { typeCheck } from '../support/types.ts'

const calls = `import type { Api } from './api.ts'

export default async (api: Api) => {
  const issued = await api.POST('/invoices', { body: { customer: 'Ada', lines: [{ amount: 5 }] } })
  const total: number | undefined = issued.data?.total
  const refused = await api.POST('/invoices', { body: { customer: 'Ada', lines: [{ amount: 0 }] } })
  const query = { page: 2, paid: true, 'tags[]': ['due'], filter: { customer: 'Ada' } }
  const found = await api.GET('/invoices', { params: { query } })
  const scanned = await api.PUT('/invoices/{id}/scans', {
    params: { path: { id: 7 }, header: { 'x-clerk': 'Bo' } },
    body: { 'pages[]': ['front'] },
    bodySerializer(body) {
      const form = new FormData()
      for (const [field, names] of Object.entries(body))
        for (const name of names) form.append(field, new File(['scan'], name))
      return form
    },
  })
  const tree = { name: 'a', children: [{ name: 'b', children: [] }] }
  const saved = await api.PUT('/calls/categories', { body: tree })
  const year = await api.GET('/calls/years/{param1}', { params: { path: { param1: 2026 } } })
  const month = await api.GET('/calls/years/{param1}/{month}', {
    params: { path: { param1: 2026, month: 3 } },
  })
  const note = await api.GET('/decorated/notes/{id}', { params: { path: { id: 'a b' } } })
  const missing = await api.GET('/rules/memos/{id}', { params: { path: { id: 'none' } } })
  const report = await api.GET('/convention/reports/total')
  return {
    issued: [total, issued.data?.issued],
    refused: refused.error && 'errors' in refused.error && Object.keys(refused.error.errors),
    found: found.data,
    scanned: scanned.data,
    child: saved.data?.children[0]?.name,
    dates: [year.data, month.data],
    note: note.data?.text,
    missing: missing.error?.code,
    report: report.data?.total,
  }
}

export async function mistakes(api: Api) {
  // @ts-expect-error an amount is a number
  await api.POST('/invoices', { body: { customer: 'Ada', lines: [{ amount: 'five' }] } })
  // @ts-expect-error the lines are required
  await api.POST('/invoices', { body: { customer: 'Ada' } })
  // @ts-expect-error a child is a category too
  await api.PUT('/calls/categories', { body: { name: 'a', children: [{ name: 1, children: [] }] } })
  // @ts-expect-error the route has no such method
  await api.DELETE('/invoices')
  // @ts-expect-error a year is a number
  await api.GET('/calls/years/{param1}', { params: { path: { param1: 'last' } } })
  // @ts-expect-error a report has no such member
  return (await api.GET('/convention/reports/total')).data?.sum
}
`

it('type-checks an app that describes its routes and serves the document', () => {
  expect(typeCheck(`${buildFixture('openapi')}/**/*`)).toBe('')
})

onEachRuntime('openapi', (server) => {
  const served = async () => (await server.fetch('/openapi.json')).json()

  it('serves a valid document of routes declared in all five ways', async () => {
    const [document, same] = await Promise.all([served(), served()])
    expect(await documentErrors(document)).toEqual([])
    expect(same).toEqual(document)
    expect(document.info).toEqual({ title: 'Ledger', version: '2.0.0' })
    expect(Object.keys(document.paths)).toEqual([
      '/calls/categories',
      '/calls/years/{param1}',
      '/calls/years/{param1}/{month}',
      '/convention/reports/total',
      '/convention/reports/total/{vars}',
      '/decorated/notes/{id}',
      '/invoices',
      '/invoices/{id}/scans',
      '/rules/memos/{id}',
    ])
    expect(server.output()).not.toContain('OpenAPI:')
  })

  it('is called by a client typed from that document, which refuses wrong calls', async () => {
    const client = await typedCalls(await served(), calls)
    expect(client.typeErrors()).toBe('')
    expect(await client.run({ baseUrl: server.url })).toEqual({
      issued: [5, '1970-01-01T00:00:00.000Z'],
      refused: ['lines.0.amount'],
      found: { page: 2, paid: true, tags: ['due'], filter: { customer: 'Ada' } },
      scanned: { id: 7, clerk: 'Bo', names: ['front'] },
      child: 'b',
      dates: [
        [2026, null],
        [2026, 3],
      ],
      note: 'note a b',
      missing: 'not_found',
      report: 12,
    })
  })
})
