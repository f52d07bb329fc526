// The routes that every contender serves, and the requests that they must answer alike.
import { readFileSync } from 'node:fs'
import { kebabCase } from '../../src/match/spelling.ts'

export interface Route {
  id: number
  method: string
  /** With `:name` for each parameter. */
  path: string
  /** Whether it lies below the three guards of `guardedPrefix`. */
  guarded: boolean
}

/** A request, and the answer that is right. */
export interface Probe {
  method: string
  path: string
  headers: Record<string, string>
  body?: string
  status: number
  /** Left out where only the status must agree. */
  answer?: string
}

export interface AppSpec {
  /** Its folder in bench/.work. */
  name: string
  routes: Route[]
  /** By the title of their workload. */
  probes: Record<string, Probe[]>
}

/** `/api` adds `user`, from a header; each of the two parameters adds itself. */
export const guardedPrefix = '/api/orgs/:org/projects/:project'

export function paramsOf({ path }: Route): string[] {
  return path.match(/(?<=\/:)\w+/g) ?? []
}

/** An app of `size` routes, a third of each kind. */
export function mixedApp(size: number): AppSpec {
  const routes = Array.from({ length: size }, (_, id): Route => {
    const paths = [`/pages/page${id}`, `/shop${id}/:category/:item`, `${guardedPrefix}/report${id}`]
    return { id, method: 'GET', path: paths[id % 3] as string, guarded: id % 3 === 2 }
  })
  const ofKind = (kind: number): Probe[] =>
    shuffled(routes.filter(({ id }) => id % 3 === kind).map(probeOf))
  const misses = routes.map(probeOf).map(({ method, path, headers }) => ({
    ...{ method, headers, status: 404 },
    path: `${path}/missing`,
  }))
  return {
    name: `mixed-${size}`,
    routes,
    probes: {
      'static route': ofKind(0),
      'two parameters': ofKind(1),
      'three levels of context': ofKind(2),
      'a 404': shuffled(misses),
    },
  }
}

/** An app from a file with one `METHOD /path/:param` a line. `#` starts a comment line. */
export function listedApp(file: string): AppSpec {
  const lines = readFileSync(file, 'utf8').match(/^[^#\s].*/gm) ?? []
  const routes = lines.map((line, id): Route => {
    const [, method, path] =
      /^(GET|POST|PUT|PATCH|DELETE)\s+((?:\/(?::\w+|[a-z\d][\w.-]*))+|\/)\s*$/i.exec(line) ?? []
    if (!method || !path) throw new Error(`${file}: "${line}" is not like GET /users/:id`)
    // A folder has one wildcard and a name has one spelling, so all contenders get those paths.
    const segments = path
      .split('/')
      .map((segment, depth) => (segment.startsWith(':') ? `:p${depth}` : kebabCase(segment)))
    return { id, method: method.toUpperCase(), path: segments.join('/'), guarded: false }
  })
  if (!routes.length) throw new Error(`${file} lists no routes`)
  return { name: 'listed', routes, probes: { 'route list': shuffled(routes.map(probeOf)) } }
}

function probeOf(route: Route): Probe {
  const { id, method, guarded } = route
  const sample = (name: string): string => `${name}-${id}`
  const values = paramsOf(route).map((name) => [name, sample(name)])
  const data = { id, ...(guarded && { user: 'ada' }), ...Object.fromEntries(values) }
  return {
    method,
    path: route.path.replace(/:(\w+)/g, (_, name) => sample(name)),
    headers: guarded ? { 'x-user': 'ada' } : {},
    status: 200,
    answer: values.length ? JSON.stringify(data) : `route ${id}`,
  }
}

/** A fixed order that is not the order of declaration. */
function shuffled(probes: Probe[]): Probe[] {
  const rank = (index: number): number => Math.imul(index + 1, 0x9e3779b1)
  return [...probes.entries()].sort(([a], [b]) => rank(a) - rank(b)).map(([, probe]) => probe)
}
