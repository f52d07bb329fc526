import { build } from 'esbuild'
import { expect, it } from 'vitest'
import { projectOf } from '../support/project.ts'
import { typeCheck } from '../support/types.ts'

const files = {
  'routes/index.ts': `import { HttpController } from 'dunder'
    export default class extends HttpController<'/'> { enter() { return { user: 'ada' } } }`,
  'routes/teams/__team.ts': `import { HttpController } from 'dunder'
    export default class extends HttpController<'/teams/__team'> { enter() { return { size: 3 } } }`,
  'routes/files/__/__...path.ts': 'export default class {}',
  'app/controllers/Contact.ts': `import { HttpController } from 'dunder'
    export default class extends HttpController { limit = 3; send() {} }`,
  'routes/shop.routes.json':
    '[{ "path": "item/:id", "controller": "controllers/Contact@send", "name": "item" }]',
  'same.ts': `export const same = <Wanted>() => <Actual>(_: Actual,
    ..._exactly: (<T>() => T extends Actual ? 1 : 2) extends <T>() => T extends Wanted ? 1 : 2 ? [] : [never]) => {}`,
  'routes/api.routes.ts': `import { defineRoutes, links } from 'dunder/routing'
    import { z } from 'zod'
    import { same } from '../same.ts'
    export default defineRoutes((router) => {
      router.get('/a/{id}/{n:int}/:slug/{year:\\\\d{4}}/{page:?int}', ({ params, context }) => {
        same<string>()(params.id); same<number>()(params.n); same<string>()(params.slug)
        same<string>()(params.year); same<number | undefined>()(params.page); same<string>()(context.user)
        // @ts-expect-error
        params.other
        // @ts-expect-error
        context.size
      })
      router.get('/b/(:int)/([a-z]+)/(?<tag>x)/(:?float)', ({ args, params }) => {
        same<[number, string, number | undefined]>()(args); same<string>()(params.tag)
      })
      router.bind('/c/{shop}/(:root)', (shop) => shop.post('/:path...', { body: z.object({ n: z.number() }) }, ({ params, body }) => {
        same<string>()(params.shop); same<string>()(params.path); same<number>()(body.n)
      }))
      router.after('ANY', '/(:int)', ({ response, args }) => { same<Response>()(response); same<[number]>()(args) })
      router.capture('POST|PUT', '/contact', 'Contact@send')
      router.get('/contact', 'Contact::send')
      // @ts-expect-error
      router.get('/contact', 'Contact::sned')
      // @ts-expect-error
      router.get('/contact', 'Contact::limit')
      // @ts-expect-error
      router.get('/contact', 'Contact::inject')
      // @ts-expect-error
      router.middleware('ANY', '/', 'Nobody::send')
      router.get('/links', (input) => {
        const { to, named, pattern } = links(input)
        to('/'); to('/teams/__team', { team: 1 }); to('/teams/__team', ['a']); to('/files/__/__...path', ['a', 'b/c'])
        named('item', { id: 1 }); pattern('/x/{id}/{page?}', { id: 1 }); pattern('/x')
        // @ts-expect-error
        to('/teams')
        // @ts-expect-error
        to('/teams/__team')
        // @ts-expect-error
        to('/files/__/__...path', ['a'])
        // @ts-expect-error
        named('item', {})
        // @ts-expect-error
        named('other')
        // @ts-expect-error
        pattern('/x/{id}')
      })
    })`,
  'routes/teams/__team/reports.routes.ts': `import { convention, defineRoutes, type Router } from 'dunder/routing'
    import { same } from '../../../same.ts'
    export default defineRoutes((router: Router<'/teams/__team', { plan: 'pro' }>) => {
      router.get('/{id}', ({ context, params }) => {
        same<number>()(context.size); same<'pro'>()(context.plan); same<string>()(params.team)
      })
    }, convention())`,
}

it('types parameters, context, references and links from their literals', () => {
  const { root, dunder } = projectOf(files)
  expect(dunder('build').status).toBe(0)
  expect(typeCheck(`${root}/**/*`)).toBe('')
})

it('bundles only the ways of declaring routes that an app uses', async () => {
  const bundled = async (routes) => {
    const main =
      "import { createApp } from 'dunder'; import routes from './routes.gen.ts'; export default createApp({ routes })"
    const { root, dunder } = projectOf({ ...routes, 'main.ts': main })
    dunder('build')
    const options = {
      entryPoints: [`${root}/main.ts`],
      bundle: true,
      format: 'esm',
      write: false,
      metafile: true,
    }
    const [{ inputs }] = Object.values((await build(options)).metafile.outputs)
    const used = Object.keys(inputs).filter((file) => inputs[file].bytesInOutput)
    return [
      'declared/finder',
      'convention',
      'decorators',
      'site.ts',
      'links',
      'services/services',
    ].filter((name) => used.some((file) => file.includes(`/${name}`)))
  }
  expect(await bundled({ 'routes/index.ts': files['routes/index.ts'] })).toEqual([])
  const calls =
    "import { defineRoutes } from 'dunder/routing'; export default defineRoutes(() => {})"
  expect(await bundled({ 'routes/web.routes.ts': calls })).toEqual(['declared/finder'])
})
