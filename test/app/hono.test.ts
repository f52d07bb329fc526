import { HttpController } from 'dunder'
import { Hono } from 'hono'
import { describe, expect, it } from 'vitest'
import { appOf } from '../support/app.ts'

const saying = (word) =>
  class extends HttpController {
    get() {
      return word
    }
    post() {
      return word
    }
  }

const refuse = async (c) => c.text('refused', 403)
const said = async (app, path, init) => (await app.request(`http://localhost${path}`, init)).text()

describe('a guard in app.use', () => {
  const secrets = () =>
    appOf({
      '/admin-area': saying('secret'),
      '/admin-area/users': saying('secret'),
      '/café': saying('secret'),
      '/teams/__': saying('secret'),
      '/teams/__/keys': saying('secret'),
      '/files/__...path': saying('secret'),
    })
  const guarded = (app, prefix = '') => {
    const patterns = ['/admin-area', '/admin-area/users', '/café', '/teams/root']
    for (const pattern of [...patterns, '/teams/:id/keys', '/files/private/*']) {
      app.use(prefix + pattern, refuse)
    }
    return app
  }
  const setups = {
    'the app': [guarded(secrets()), ''],
    'a mounted app': [new Hono().route('/v1', guarded(secrets())), '/v1'],
    'the host of a mounted app': [guarded(new Hono(), '/v1').route('/v1', secrets()), '/v1'],
  }

  describe.each(Object.keys(setups))('of %s', (name) => {
    const [app, prefix] = setups[name]

    /** The body that a client which follows one redirect ends up with. */
    const reached = async (method, path) => {
      const response = await app.request(`http://localhost${prefix}${path}`, { method })
      const location = response.headers.get('Location')
      return location ? said(app, location, { method }) : response.text()
    }

    it('lets other paths through', async () => {
      expect(await reached('POST', '/teams/blue/')).toBe('secret')
    })

    it.each([
      '/admin-area',
      '/admin-area/',
      '/admin-area//',
      '//admin-area',
      '/admin-area//users/',
      '/AdminArea/Users',
      '/admin_area',
      '/%61dmin-area/',
      '/x/../admin-area',
      '/caf%c3%a9',
      '/cafe%CC%81/',
      '/teams/%72oot',
      '/teams/root/',
      '/teams/a%2Fb/keys',
      '/teams/%0A/keys/',
      '/teams/%25/keys',
      '/files/%70rivate/a',
      '/files//private/a',
    ])('is not passed by %s', async (path) => {
      expect([await reached('GET', path), await reached('POST', path)]).toEqual([
        'refused',
        'refused',
      ])
    })
  })

  it('is not passed by writing the slash of a catch-all as %2F', async () => {
    class Files extends HttpController {
      get() {
        return `read ${this.params.path}`
      }
    }
    const app = guarded(appOf({ '/files/__...path': Files }))
    expect(await said(app, '/files/private%2Fa')).not.toBe('read private/a')
  })

  it('counts when it is added after the first request', async () => {
    const app = appOf({ '/a': saying('open') })
    expect(await said(app, '/a')).toBe('open')
    expect(await said(app.use(refuse), '/a')).toBe('refused')
  })
})

describe('plain Hono routes', () => {
  it('are tried before file routes, and can pass a request on to them', async () => {
    const app = appOf({ '/a': saying('file'), '/b': saying('file') })
    app.get('/a', (c) => c.text('hono')).get('/b', (_, next) => next())
    app.route(
      '/sub',
      new Hono().get('/c', (c) => c.text('sub')),
    )
    const bodies = ['/a', '/b', '/sub/c'].map((path) => said(app, path))
    expect(await Promise.all(bodies)).toEqual(['hono', 'file', 'sub'])
    expect(await said(app, '/a', { method: 'POST' })).toBe('file')
  })
})

describe('mounting', () => {
  it('keeps a prefix with a parameter in redirects, and shows the parameter', async () => {
    class Tenant extends HttpController {
      get() {
        return this.hono.req.param()
      }
    }
    const host = new Hono().route('/t/:tenant', appOf({ '/my-items/__id': Tenant }))
    const moved = await host.request('/t/acme/MyItems/7/')
    expect(moved.headers.get('Location')).toBe('/t/acme/my-items/7')
    expect(await said(host, '/t/acme/my-items/7')).toBe('{"tenant":"acme","id":"7"}')
  })

  it('tries two apps under one prefix in turn', async () => {
    const host = new Hono()
      .route('/v1', appOf({ '/a': saying('first') }))
      .route('/v1', appOf({ '/a': saying('hidden'), '/b': saying('second') }))
    expect([await said(host, '/v1/a'), await said(host, '/v1/b')]).toEqual(['first', 'second'])
    expect((await host.request('/v1/c')).status).toBe(404)
  })

  describe('in another Dunder app', () => {
    const outer = appOf({ '/admin': saying('secret'), '/v1/own': saying('outer') })
    outer.use('/admin', refuse).route('/v1', appOf({ '/a': saying('inner') }))

    it('serves the routes of both', async () => {
      expect([await said(outer, '/v1/a'), await said(outer, '/v1/own')]).toEqual(['inner', 'outer'])
    })

    it("does not serve the host's routes below the prefix, past their guards", async () => {
      expect((await outer.request('/v1/admin')).status).toBe(404)
    })
  })
})
