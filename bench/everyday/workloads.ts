// An app as people write one, and the requests that every contender must answer alike.
import type { AppSpec, Probe, Route } from '../routing/workloads.ts'

export const resources = Array.from({ length: 50 }, (_, index) => `things${index}`)

/** What every contender's handlers call. It stands for a database that answers at once. */
export const sharedSource = `import { z } from 'zod'
export const rows = Array.from({ length: 10 }, (_, id) => ({ id, name: 'Row ' + id, total: id * 100, paid: id % 2 === 0 }))
export const findUser = async (header) => header === 'Bearer ada' ? { name: 'ada' } : undefined
export const findOrg = async (slug) => slug === 'acme' ? { slug, rows } : undefined
export const newRow = () => z.object({ name: z.string().min(1), total: z.number().int(), paid: z.boolean() })`

const rows = Array.from({ length: 10 }, (_, id) => ({
  id,
  name: `Row ${id}`,
  total: id * 100,
  paid: id % 2 === 0,
}))
const body = JSON.stringify({ name: 'New', total: 250, paid: false })
const origin = { origin: 'https://shop.example' }
const signedIn = { ...origin, authorization: 'Bearer ada' }

function each(probe: Omit<Probe, 'path'>, end = ''): Probe[] {
  return resources.map((name) => ({ ...probe, path: `/api/orgs/acme/${name}${end}` }))
}

function posts(more: Record<string, string>): Probe[] {
  const headers = { ...signedIn, 'content-type': 'application/json', ...more }
  const answer = `{"by":"ada",${body.slice(1)}`
  return each({ method: 'POST', headers, body, status: 201, answer })
}

export const probes = {
  health: [{ method: 'GET', path: '/health', headers: origin, status: 200, answer: 'ok' }],
  list: each({ method: 'GET', headers: signedIn, status: 200, answer: JSON.stringify(rows) }),
  POST: posts({ 'content-length': `${body.length}` }),
  'POST, no length': posts({}),
  'a 404': resources.map((name) => ({
    method: 'GET',
    path: `/${name}`,
    headers: origin,
    status: 404,
  })),
} satisfies Record<string, Probe[]>

export function everydayApp(name: string): AppSpec {
  const routes = resources.flatMap((resource, id): Route[] =>
    ['GET ', 'POST ', 'GET /:id', 'DELETE /:id'].map((line) => {
      const [method = '', end] = line.split(' ')
      return { id, method, path: `/api/orgs/:org/${resource}${end}`, guarded: true }
    }),
  )
  return { name, routes, probes }
}
