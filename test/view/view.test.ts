import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { createApp, ExceptionHandler, HttpController, NotFoundError } from 'dunder'
import { listJson, Subview, useScope, view, viewsIn } from 'dunder/view'
import { jsx } from 'hono/jsx'
import { describe, expect, it, vi } from 'vitest'
import { builtApp, summary } from '../support/built-app.ts'
import { projectOf } from '../support/project.ts'
import { buildFixture } from '../support/server.ts'
import { typeCheck } from '../support/types.ts'

const lazy = (file, module) => ({ file, load: vi.fn(async () => module) })

/** An app whose one route runs `get`, with these view modules. */
function site(modules, get, { rules = {}, onError } = {}) {
  class Page extends HttpController {
    static input = { get: rules }
    get(scope) {
      return get(scope, this)
    }
  }
  class Errors extends ExceptionHandler {
    exec(error) {
      return onError?.(error)
    }
  }
  const views = Object.fromEntries(
    Object.entries(modules).map(([name, module]) => [name, lazy(`app/views/${name}.tsx`, module)]),
  )
  const root = {
    name: '',
    controller: lazy('routes/index.ts', { default: Page }),
    error: lazy('routes/_error.ts', { default: Errors }),
  }
  const log = vi.fn()
  const app = createApp({ routes: { root, views }, log })
  return { app, views, log, ask: (path = '/') => summary(app.request(path)) }
}

const greeting = { default: ({ name }) => jsx('p', { title: name }, name) }

describe('view()', () => {
  it('escapes text and attributes, and loads only the view that is used', async () => {
    const { ask, views } = site({ greeting, other: greeting }, () =>
      view('greeting', { name: '"<' }),
    )
    expect(await ask()).toBe('200 <p title="&quot;&lt;">&quot;&lt;</p>')
    expect(views.other.load).not.toHaveBeenCalled()
  })

  it.each([
    ['at once', ({ key }) => key],
    ['later', async ({ key }) => key],
  ])('escapes a bare string that a component returns %s', async (_, component) => {
    const { ask } = site({ bare: { default: component } }, () => view('bare', { key: '<i>' }))
    expect(await ask()).toBe('200 &lt;i&gt;')
  })

  it('takes a status and headers', async () => {
    const init = { status: 422, headers: { 'X-Form': 'bad' } }
    const response = await site({ greeting }, () => view('greeting', {}, init)).app.request('/')
    expect([response.status, response.headers.get('X-Form')]).toEqual([422, 'bad'])
  })

  it("has the error's status in an error handler", async () => {
    const fail = () => new NotFoundError('Gone')
    const onError = ({ message }) => view('greeting', { name: message })
    expect(await site({ greeting }, fail, { onError }).ask()).toBe('404 <p title="Gone">Gone</p>')
  })

  it.each(['missing', 'constructor', '__proto__', '../main'])(
    'reports the unknown name %s to the log and not to the client',
    async (name) => {
      const { app, log } = site({ greeting }, () => view(name))
      const response = await app.request('/')
      const body = await response.text()
      expect([response.status, JSON.parse(body).code]).toEqual([500, 'view_not_found'])
      expect(body).not.toContain(name)
      expect(log.mock.calls[0][1].cause.message).toContain(`There is no view "${name}"`)
    },
  )

  it.each([
    [{ default: 1 }, 'app/views/bad.tsx must default-export a component'],
    [{ ...greeting, toJson: 1 }, "app/views/bad.tsx: toJson must be a function of the view's data"],
  ])('names a file whose exports are wrong', async (bad, message) => {
    const { ask, log } = site({ bad }, () => view('bad'))
    expect(await ask()).toBe('500 internal_server_error')
    expect(log.mock.calls[0][1].message).toBe(message)
  })

  it('refuses data that is not an object', () => {
    expect(() => view('greeting', 'Ada')).toThrow('must be an object of its props')
  })

  it('reads names from a folder', () => {
    const names = ['admin', 'admin/', 'news:', 'news:menu'].map(
      (folder) => viewsIn(folder)('a').name,
    )
    expect(names).toEqual(['admin/a', 'admin/a', 'news:a', 'news:menu/a'])
  })
})

describe('rendering to a string', () => {
  const path = { default: () => useScope().request.path }

  it('works from a controller, and from the app outside a request', async () => {
    const { app, ask } = site({ greeting, path }, (_, self) => view('path').render(self))
    expect(await ask()).toBe('200 /')
    expect(await view('greeting', { name: 'A' }).render(app)).toBe('<p title="A">A</p>')
  })

  it('says what is missing', async () => {
    const { app } = site({ path }, () => {})
    await expect(view('path').render(app)).rejects.toThrow('useScope() needs a request')
    await expect(view('path').render()).rejects.toThrow("render() takes a handler's argument")
    expect(() => jsx(Subview, { name: 'path' }).toString()).toThrow('only inside a view()')
  })
})

describe('?api=1 and ?ajax=1', () => {
  const get = () => view('greeting', { name: 'A', secret: 1 })
  const page = '200 <p title="A">A</p>'

  it('give the page where the route says nothing', async () => {
    expect(await site({ greeting }, get).ask('/?api=1')).toBe(page)
  })

  it('give the data in a granted mode and a 403 in a denied one', async () => {
    const rules = { permissions: { api: async () => true, ajax: false } }
    const { app, ask } = site({ greeting }, get, { rules })
    expect(await ask('/?api=1')).toBe('200 {"name":"A","secret":1}')
    expect((await app.request('/?api=1')).headers.get('Content-Type')).toBe('application/json')
    expect(await ask('/?ajax=1')).toBe('403 mode_forbidden')
    expect(await ask('/')).toBe(page)
  })

  it("are shaped by the view's toJson", async () => {
    const toJson = async ({ name }, { request }) => ({ name, at: request.path })
    const { ask } = site({ greeting: { ...greeting, toJson } }, get, {
      rules: { permissions: { ajax: true } },
    })
    expect(await ask('/?ajax=1')).toBe('200 {"name":"A","at":"/"}')
  })

  it("give an error page's data only through its toJson", async () => {
    const options = { rules: { permissions: { api: true, ajax: false } }, onError: get }
    const fail = () => new NotFoundError()
    expect(await site({ greeting }, fail, options).ask('/?api=1')).toBe('404 <p title="A">A</p>')
    const shaped = site({ greeting: { ...greeting, toJson: () => ({ ok: false }) } }, fail, options)
    expect(await shaped.ask('/?api=1')).toBe('404 {"ok":false}')
    expect(await shaped.ask('/?ajax=1')).toBe('404 <p title="A">A</p>')
  })

  it("give a list's paging fields and nothing else of its data", () => {
    expect(listJson()({ items: ['a', 'b'], title: 'Letters' })).toEqual({
      status: true,
      items: ['a', 'b'],
      items_per_page: 25,
      current_page: 1,
      total_items: 2,
    })
    expect(() => listJson()({})).toThrow('must have an array, items')
  })
})

describe('the build', () => {
  it('lists the files with a default export, of the app and of its modules', () => {
    const component = 'export default () => null'
    const { root, dunder } = projectOf({
      'routes/.keep': '',
      'app/views/pages/home.tsx': component,
      'app/views/_draft.tsx': component,
      'app/views/parts.tsx': 'export const Button = () => null',
      'app/modules/news/views/base.tsx': component,
    })
    expect(dunder('build').status).toBe(0)
    expect(readFileSync(join(root, 'routes.gen.ts'), 'utf8').match(/'\S+'(?=: \{ file)/g)).toEqual([
      "'pages/home'",
      "'news:base'",
    ])
  })

  it('lets a JSON rule catch a missing view', async () => {
    const { ask } = await builtApp(
      {
        'routes/web.routes.json': JSON.stringify([
          { path: 'page', controller: 'controllers/Pages@show' },
          { paths: ['/'], exceptions: ['NoViewException'], handler: 'controllers/Pages@missing' },
        ]),
        'app/controllers/Pages.ts': `import { view } from 'dunder/view'
          export default class { show() { return view('gone') } missing() { return 'caught' } }`,
      },
      { log() {} },
    )
    expect(await ask('/page')).toBe('500 caught')
  })

  it('has names and data checked by the compiler', () => {
    expect(typeCheck(`${buildFixture('views')}/**/*`)).toBe('')
  })
})
