import { HttpController, trustProxies } from 'dunder'
import { languageOf, links, site } from 'dunder/routing'
import { Hono } from 'hono'
import { describe, expect, it } from 'vitest'
import { appOf, from } from '../support/app.ts'
import { summary } from '../support/built-app.ts'
import { groupApp } from '../support/group-app.ts'

class Page extends HttpController {
  get() {
    return `${languageOf(this) ?? 'no language'} ${this.request.path}`
  }
  post() {
    return this.get()
  }
}

const pages = {
  '/': Page,
  '/contact-us': Page,
  '/robots.txt': Page,
  '/api/status': Page,
  '/admin': Page,
}
const siteOf = (options, more) => appOf(pages, { site: site(options), ...more })

describe('site settings', () => {
  const everything = {
    domains: ['example.com', /^[a-z]+\.example\.org$/],
    scheme: 'https',
    www: false,
    trailingSlash: true,
    languages: ['en', 'pt-BR'],
    absolute: ['/api/(:root)', '/robots.txt'],
  }

  it.each([
    [
      everything,
      'http://www.example.com:8080//Contact_Us?a=1',
      '301 https://example.com/en/contact-us/?a=1',
    ],
    [everything, 'https://example.com/PT-br/contact-us', '301 /pt-BR/contact-us/'],
    [everything, 'https://example.com/', '301 /en/'],
    [everything, 'https://example.com/en/api/status/', '301 /api/status/'],
    [everything, 'https://example.com/robots.txt/', '301 /robots.txt'],
    [everything, 'https://shop.example.org/pt-BR/', '200 pt-BR /'],
    [everything, 'https://example.com/en/nothing/', '404 not_found'],
    [everything, 'http://example.net/', '404 host_unknown'],
    [{ www: true }, 'http://example.com:8080/admin', '301 http://www.example.com:8080/admin'],
    [{ www: true }, 'http://localhost/admin', '200 no language /admin'],
    [{ www: true }, 'http://127.0.0.1/admin', '200 no language /admin'],
    [
      { www: true, domains: ['www.example.com', 'api.example.com'] },
      'http://api.example.com/',
      '200 no language /',
    ],
    [{ trailingSlash: true }, 'http://localhost/', '200 no language /'],
    [{ trailingSlash: false }, 'http://localhost/admin/', '301 /admin'],
  ])('with %j answer %s with %s, and need no second redirect', async (options, url, answer) => {
    const app = siteOf(options)
    expect(await summary(app.request(url))).toBe(answer)
    if (answer.startsWith('301'))
      expect((await app.request(new URL(answer.slice(4), url))).status).toBe(200)
  })

  it('need one redirect for a route that has a scheme and a domain of its own', async () => {
    const only = { scheme: 'https', domain: 'example.com' }
    const { ask } = groupApp((router) => router.get('/panel', only, () => 'panel'), {
      site: site(everything),
    })
    expect(await ask('http://www.example.com/Panel')).toBe('301 https://example.com/en/panel/')
  })

  it('keep the method of other requests, and ignore their slash', async () => {
    const post = (url) => summary(siteOf(everything).request(url, { method: 'POST' }))
    expect(await post('http://example.com/en/admin/')).toBe('308 https://example.com/en/admin/')
    expect(await post('https://example.com/en/admin')).toBe('200 en /admin')
  })

  it('do not loop behind a trusted proxy that ends TLS', async () => {
    const app = siteOf({ scheme: 'https' }, { clientIp: trustProxies(['10.0.0.0/8']) })
    const via = (address, proto) =>
      summary(
        app.request(
          'http://example.com/admin',
          { headers: { 'X-Forwarded-Proto': proto } },
          from(address),
        ),
      )
    expect(await via('10.0.0.1', 'https')).toBe('200 no language /admin')
    expect(await via('10.0.0.1', 'http')).toBe('301 https://example.com/admin')
    expect(await via('203.0.113.9', 'https')).toBe('301 https://example.com/admin')
  })

  it("do not let a language prefix pass Hono's path guards", async () => {
    const logged = []
    const app = siteOf({ languages: ['en'] }, { log: (_, error) => logged.push(error.message) })
    app.use('/admin/*', (c) => c.text('guarded', 401))
    expect(await summary(app.request('/en/admin'))).toBe('401 guarded')
    expect((await new Hono().route('/v1', app).request('/v1/en/admin')).status).toBe(500)
    expect(logged[0]).toContain('A mounted app with languages')
  })

  it('refuse what cannot be a setting', () => {
    expect(() => site({ scheme: 'ftp' })).toThrow('The scheme is http or https, not ftp')
    expect(() => site({ languages: ['e/n'] })).toThrow('"e/n" is not a language code')
  })
})

describe('links', () => {
  async function linksOf(options, url = '/') {
    let made
    class Home extends HttpController {
      get() {
        made = links(this)
      }
    }
    const app = appOf({ '/': Home }, options && { site: site(options) })
    await (url.includes('/v1') ? new Hono().route('/v1', app) : app).request(url)
    return made
  }

  it('to route files encode their values', async () => {
    const { to } = await linksOf()
    expect(to('/')).toBe('/')
    expect(to('/café/__slug', { slug: 'a/b?c#d' })).toBe('/caf%C3%A9/a%2Fb%3Fc%23d')
    expect(to('/a/__/files/__...path', [0, 'x y/z'])).toBe('/a/0/files/x%20y/z')
    expect(
      to('/a', [], { query: { tag: ['x&y', 2], none: undefined, on: true }, hash: 'top 1' }),
    ).toBe('/a?tag=x%26y&tag=2&on=true#top%201')
  })

  it('to patterns fill in names and args', async () => {
    const { pattern } = await linksOf()
    expect(pattern('/v(:int)/{name}.{type}', { name: 'a b', type: 'csv', args: [2] })).toBe(
      '/v2/a%20b.csv',
    )
    expect(pattern('/blog/([a-z-]+)/{page?:int}', { args: ['my-post'] })).toBe('/blog/my-post')
    expect(pattern('/admin/(:root)')).toBe('/admin')
  })

  it('refuse a value that is missing or cannot be sent', async () => {
    const { to, pattern, named, site, asset } = await linksOf()
    expect(() => to('/a/__slug', {})).toThrow('The link to /a/__slug needs a value for __slug')
    expect(() => to('/a/__constructor', {})).toThrow('needs a value')
    expect(() => to('/a/__', ['..'])).toThrow('".." cannot be a segment of a URL')
    expect(() => to('/__...path', ['/example.com'])).toThrow('"" cannot be a segment of a URL')
    expect(() => to('/', [], { language: 'fa' })).toThrow('The site has no language "fa"')
    expect(() => pattern('/{id:int}', {})).toThrow('needs a value for id')
    expect(() => pattern('/{id:int}', { id: 'x' })).toThrow(
      'make /x, which /{id:int} does not match',
    )
    expect(() => pattern('/a/.*')).toThrow('No link can be written')
    expect(() => named('home')).toThrow('There is no route named "home"')
    expect(() => site('api')).toThrow('There is no site named "api"')
    expect(() => asset('cdn', 'a.png')).toThrow('There is no asset folder named "cdn"')
  })

  it('follow the mount prefix and the site', async () => {
    const options = {
      languages: ['en', 'fa'],
      trailingSlash: true,
      sites: { api: 'https://api.example.com/' },
      assets: { cdn: 'https://cdn.example.com/static' },
    }
    const made = await linksOf(options, 'https://example.com/v1/fa/')
    expect(made.to('/a')).toBe('/v1/fa/a/')
    expect(made.to('/', [], { language: 'en' })).toBe('/v1/en/')
    expect(made.site().to('/a')).toBe('https://example.com/v1/fa/a/')
    expect(made.site('api').href('users', 'list', ['page', 2])).toBe(
      'https://api.example.com/users/list/page/2',
    )
    expect(made.asset('cdn', 'images/my logo.png')).toBe(
      'https://cdn.example.com/static/images/my%20logo.png',
    )
  })
})
