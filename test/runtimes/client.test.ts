import { createClient } from 'dunder/client'
import { expect, it } from 'vitest'
import { tour } from '../fixtures/client/app/tour.ts'
import { onEachRuntime } from '../support/server.ts'

const expected = [
  [200, { company: 'a/b', query: { page: 2, paid: true }, issued: '1970-01-01T00:00:00.000Z' }],
  [201, { id: 7, customer: 'Ada', total: 5 }],
  [422, ['customer']],
  [204, null],
  [200, null],
  [200, 'ü/a b'],
  [
    200,
    {
      title: 'Scans',
      pages: [
        ['front', 'a.txt', 'one'],
        ['back', 'blob', 'two'],
      ],
    },
  ],
  [200, { id: 3 }],
]

onEachRuntime('client', (server) => {
  it('runs on the runtime, calling the app in process', async () => {
    const { data } = await createClient(server.url).get('/tour')
    expect(data).toEqual(expected)
  })

  it('calls the runtime over HTTP', async () => {
    const overHttp = (request) =>
      fetch(new Request(request.url.replace('http://app.test', server.url), request))
    expect(await tour(overHttp)).toEqual(expected)
  })
})
