// One API of 1,000 routes, written three ways, each with a client that calls a hundred of them.
import { type Files, routeFiles } from '../routing/contenders.ts'

const sections = Array.from({ length: 100 }, (_, index) => `section${index}`)
const leaves = Array.from({ length: 10 }, (_, index) => `leaf${index}`)

/** Each section has nine GET routes and, last, a POST route with a Zod body. */
const posted = 'leaf9'

const schema = `import { z } from 'zod'
export const note = z.object({ text: z.string() })`

const each = (names: string[], write: (name: string) => string): string =>
  names.map(write).join('\n')

const answer = (section: string, leaf: string, value: string): string =>
  `{ ${section}_${leaf}: ${value}, at: new Date() }`

/** Calls a route of each section, and expects three errors: a contender typed `any` would fail. */
function calls(
  get: (section: string, leaf: string) => string,
  post: (section: string, leaf: string, body: string) => string,
): string {
  const use = (section: string, index: number): string => {
    const leaf = index % 2 ? posted : 'leaf0'
    const call = index % 2 ? post(section, leaf, "{ text: 'a' }") : get(section, leaf)
    return `export const ${section}: string = (await read(${call})).${section}_${leaf}`
  }
  const mistakes = [
    get('section0', 'nowhere'),
    post('section0', posted, '{ text: 1 }'),
    `;(await read(${get('section0', 'leaf0')})).at.getTime()`,
  ]
  return `${sections.map(use).join('\n')}\n${each(mistakes, (code) => `// @ts-expect-error\n${code}`)}`
}

function dunderClient(parameter: string): string {
  const path = (section: string, leaf: string): string => `'/${section}/${parameter}/${leaf}'`
  return `import { createClient, type Failure, type Success } from 'dunder/client'
import type { Api } from './routes.gen.ts'
const api = createClient<Api>()
declare function read<Data>(call: Promise<Success<Data> | Failure>): Promise<Data>
${calls(
  (section, leaf) => `api.get(${path(section, leaf)}, { params: { id: '1' } })`,
  (section, leaf, body) =>
    `api.post(${path(section, leaf)}, { params: { id: '1' }, body: ${body} })`,
)}`
}

function dunderFiles(): Files {
  const members = sections.flatMap((section) =>
    leaves.map((leaf) => [
      `/${section}/__id/${leaf}`,
      leaf === posted
        ? `static input = { post: { body: note } }
           post({ body }: Input<{ body: typeof note }>) { return ${answer(section, leaf, 'body.text')} }`
        : `get() { return ${answer(section, leaf, 'this.params.id')} }`,
    ]),
  )
  const imports = "import type { Input } from 'dunder'\nimport { note } from '../../../schema.ts'\n"
  const files = Object.entries(routeFiles(Object.fromEntries(members))).map(([file, source]) => [
    file,
    file.endsWith(`${posted}.ts`) ? imports + source : source,
  ])
  return { ...Object.fromEntries(files), 'schema.ts': schema, 'client.ts': dunderClient('__id') }
}

function dunderCalls(): Files {
  const route = (section: string, leaf: string): string =>
    leaf === posted
      ? `router.post('/{id}/${leaf}', { body: note }, ({ body }) => (${answer(section, leaf, 'body.text')}))`
      : `router.get('/{id}/${leaf}', ({ params }) => (${answer(section, leaf, 'params.id')}))`
  const groups = sections.map((section) => [
    `routes/${section}.routes.ts`,
    `import { defineRoutes } from 'dunder/routing'
import { note } from '../schema.ts'
export default defineRoutes((router) => {\n${each(leaves, (leaf) => route(section, leaf))}\n})`,
  ])
  return { ...Object.fromEntries(groups), 'schema.ts': schema, 'client.ts': dunderClient('{id}') }
}

/** As Hono's guide to larger apps has it: a chained app for each section, joined by `route()`. */
function hono(): Files {
  const route = (section: string, leaf: string): string =>
    leaf === posted
      ? `.post('/:id/${leaf}', zValidator('json', note), (c) => c.json(${answer(section, leaf, "c.req.valid('json').text")}, 200))`
      : `.get('/:id/${leaf}', (c) => c.json(${answer(section, leaf, "c.req.param('id')")}, 200))`
  const apps = sections.map((section) => [
    `${section}.ts`,
    `import { zValidator } from '@hono/zod-validator'
import { Hono } from 'hono'
import { note } from './schema.ts'
export default new Hono()\n${each(leaves, (leaf) => route(section, leaf))}`,
  ])
  return {
    ...Object.fromEntries(apps),
    'schema.ts': schema,
    'main.ts': `import { Hono } from 'hono'
${each(sections, (section) => `import ${section} from './${section}.ts'`)}
export default new Hono()\n${each(sections, (section) => `.route('/${section}', ${section})`)}`,
    'client.ts': `import { hc } from 'hono/client'
import type app from './main.ts'
const api = hc<typeof app>('/')
declare function read<Data>(call: Promise<{ ok: true; json(): Promise<Data> } | { ok: false }>): Promise<Data>
${calls(
  (section, leaf) => `api.${section}[':id'].${leaf}.$get({ param: { id: '1' } })`,
  (section, leaf, body) =>
    `api.${section}[':id'].${leaf}.$post({ param: { id: '1' }, json: ${body} })`,
)}`,
  }
}

export const projects: Record<string, () => Files> = {
  'Dunder, route files': dunderFiles,
  'Dunder, method calls': dunderCalls,
  'Hono hc': hono,
}
