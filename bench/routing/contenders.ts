// Each contender writes an app's source. To add one, add a member to `contenders`.
import { type AppSpec, paramsOf, type Route } from './workloads.ts'

/** Source by file name. `main.ts` default-exports an object with `fetch`; `routes/` is built. */
export type Files = Record<string, string>

export type Contender = (app: AppSpec, target: 'process' | 'workerd') => Files

/** How a framework's handler reads a parameter and a value of the context. */
export interface Readers {
  param(name: string): string
  context(name: string): string
}

/** The expression that a route's handler answers with: text if it has no parameters, else data. */
export function answerOf(route: Route, { param, context }: Readers): string {
  const members = route.guarded
    ? ['user', ...paramsOf(route)].map((name) => `${name}: ${context(name)}`)
    : paramsOf(route).map((name) => `${name}: ${param(name)}`)
  return members.length ? `({ id: ${route.id}, ${members.join(', ')} })` : `'route ${route.id}'`
}

export const dunderMain = `import { createApp } from 'dunder'
import routes from './routes.gen.ts'
export default createApp({ routes })`

/** Route files from the members of each one's class, by path literal. */
export function routeFiles(members: Record<string, string>): Files {
  const files = Object.entries(members).map(([path, body]) => [
    `routes${path === '/' ? '/index' : path}.ts`,
    `import { HttpController } from 'dunder'
export default class extends HttpController<'${path}'> {\n${body}\n}`,
  ])
  return { 'main.ts': dunderMain, ...Object.fromEntries(files) }
}

const dunder: Contender = ({ routes }) => {
  const members: Record<string, string> = {}
  if (routes.some(({ guarded }) => guarded)) {
    members['/api'] = `enter() { return { user: this.request.header('x-user') } }`
    members['/api/orgs/__org'] = 'enter() { return { org: this.segment } }'
    members['/api/orgs/__org/projects/__project'] = 'enter() { return { project: this.segment } }'
  }
  for (const route of routes) {
    const path = route.path.replaceAll(':', '__')
    const answer = answerOf(route, {
      param: (name) => `this.params.${name}`,
      context: (name) => `this.context.${name}`,
    })
    members[path] = `${members[path] ?? ''}${route.method.toLowerCase()}() { return ${answer} }\n`
  }
  return routeFiles(members)
}

const lines = (routes: Route[], write: (route: Route, method: string) => string): string =>
  routes.map((route) => write(route, route.method.toLowerCase())).join('\n')

/** Method-call routes. `extra` declares further ones, which no request is for. */
const methodCalls =
  (extra = ''): Contender =>
  ({ routes }) => ({
    'main.ts': dunderMain,
    'routes/web.routes.ts': `import { defineRoutes } from 'dunder/routing'
export default defineRoutes((router) => {
${extra}
const middleware = [
  ({ request }) => ({ user: request.header('x-user') }),
  ({ params }) => ({ org: params.org }),
  ({ params }) => ({ project: params.project }),
]
${lines(routes, (route, method) => {
  const answer = answerOf(route, {
    param: (name) => `input.params.${name}`,
    context: (name) => `input.context.${name}`,
  })
  return `router.${method}('${route.path}', ${route.guarded ? '{ middleware }, ' : ''}(input) => ${answer})`
})}
})`,
  })

const regexRoutes = String.raw`for (let n = 0; n < 200; n++) router.get('/(legacy' + n + '-\\d+)/([a-z]+)/([a-z]+)', () => n)`

// Hono's middleware has to wait for next(); returning its promise is the cheapest way to.
const hono: Contender = ({ routes }) => ({
  'main.ts': `import { Hono } from 'hono'
const app = new Hono()
const user = (c, next) => { c.set('user', c.req.header('x-user')); return next() }
const org = (c, next) => { c.set('org', c.req.param('org')); return next() }
const project = (c, next) => { c.set('project', c.req.param('project')); return next() }
${lines(routes, (route, method) => {
  const answer = answerOf(route, {
    param: (name) => `c.req.param('${name}')`,
    context: (name) => `c.get('${name}')`,
  })
  const guards = route.guarded ? 'user, org, project, ' : ''
  const send = paramsOf(route).length ? 'json' : 'text'
  return `app.${method}('${route.path}', ${guards}(c) => c.${send}(${answer}))`
})}
export default app`,
})

// Middleware is given to each route, so that the other routes do not pay for matching it.
const h3: Contender = ({ routes }) => ({
  'main.ts': `import { H3 } from 'h3'
const app = new H3()
const middleware = [
  (event) => { event.context.user = event.req.headers.get('x-user') },
  (event) => { event.context.org = event.context.params.org },
  (event) => { event.context.project = event.context.params.project },
]
${lines(routes, (route, method) => {
  const answer = answerOf(route, {
    param: (name) => `event.context.params.${name}`,
    context: (name) => `event.context.${name}`,
  })
  const options = route.guarded ? ', { middleware }' : ''
  return `app.${method}('${route.path}', (event) => ${answer}${options})`
})}
export default app`,
})

const elysia: Contender = ({ routes }, target) => {
  const declare = (guarded: boolean): string =>
    lines(
      routes.filter((route) => route.guarded === guarded),
      (route, method) => {
        const answer = answerOf(route, { param: (name) => `params.${name}`, context: String })
        const taken = guarded ? '{ user, org, project }' : paramsOf(route).length && '{ params }'
        return `app.${method}('${route.path}', (${taken || ''}) => ${answer})`
      },
    )
  const onWorkers = target === 'workerd'
  return {
    // derive() applies to the routes that are declared after it.
    'main.ts': `import { Elysia } from 'elysia'
${onWorkers ? `import { CloudflareAdapter } from 'elysia/adapter/cloudflare-worker'` : ''}
const app = new Elysia(${onWorkers ? '{ adapter: CloudflareAdapter }' : ''})
${declare(false)}
app.derive(({ request }) => ({ user: request.headers.get('x-user') }))
app.derive(({ params }) => ({ org: params.org }))
app.derive(({ params }) => ({ project: params.project }))
${declare(true)}
export default app.compile()`,
  }
}

/** The floor: it does no routing, but looks the whole path up and makes the response. */
const bare: Contender = ({ probes }) => {
  const answers: Record<string, [string, unknown][]> = {}
  for (const { method, path, answer } of Object.values(probes).flat()) {
    answers[method] ??= []
    if (answer) answers[method].push([path, answer.startsWith('{') ? JSON.parse(answer) : answer])
  }
  const tables = Object.entries(answers).map(
    ([method, entries]) => `${method}: new Map(${JSON.stringify(entries)})`,
  )
  return {
    'main.ts': `const answers = { ${tables.join(', ')} }
export default {
  fetch({ method, url }) {
    const answer = answers[method].get(url.slice(url.indexOf('/', 8)))
    if (answer === undefined) return new Response('Not Found', { status: 404 })
    return typeof answer === 'string' ? new Response(answer) : Response.json(answer)
  },
}`,
  }
}

/** Those whose names start with "Dunder" are each reported against all the others. */
export const contenders = { Dunder: dunder, Hono: hono, H3: h3, Elysia: elysia, bare }

export const declaredContenders = {
  'Dunder (calls)': methodCalls(),
  'Dunder (calls, +200 regex)': methodCalls(regexRoutes),
}
