import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { groupApp } from '../support/group-app.ts'

const uuid = '123e4567-e89b-12d3-a456-426614174000'

/** What a pattern takes from a path: its params, then its args; or the status. */
async function taken(pattern, path, prepare = () => {}) {
  const { app } = groupApp((router) => {
    prepare(router)
    router.get(pattern, ({ params, args }) => [params, ...args])
  })
  const response = await app.request(path)
  return response.ok ? response.json() : response.status
}

describe('a pattern', () => {
  it.each([
    ['/users/:id', '/users/a%20b', [{ id: 'a b' }]],
    ['users/:id/', '/users/7', [{ id: '7' }]],
    ['/users/:id?', '/users', [{}]],
    ['/users/{id}/{$tab}', '/users/7/posts', [{ id: '7', tab: 'posts' }]],
    ['/users/{id:int}', '/users/007', [{ id: 7 }]],
    ['/users/{id:int}', '/users/x', 404],
    ['/users/{id:int}', '/users/9007199254740993', 404],
    ['/users/{id:?int}', '/users', [{}]],
    ['/years/{year:\\d{4}}', '/years/2026', [{ year: '2026' }]],
    ['/files/:path...', '/files/a/b%2Fc', [{ path: 'a/b%2Fc' }]],
    ['/files/:path...', '/files', 404],
    ['/files/{name}.{type}', '/files/a.b.csv', [{ name: 'a.b', type: 'csv' }]],
    ['/files/{name}.json', '/files/aXjson', 404],
    ['/v(:int)/robots.txt', '/v2/robots.txt', [{}, 2]],
    ['/robots.txt', '/robotsXtxt', 404],
    ['/c\\+\\+', '/c++', [{}]],
    ['/caf%C3%A9', '/café', [{}]],
    ['/(:int)/(:integer)', '/1/2', [{}, 1, 2]],
    ['/(:number)/(:double)/(:float)', '/-1/2.5/+3.25', [{}, -1, 2.5, 3.25]],
    ['/(:float)', '/3', 404],
    ['/(:alphabet)/(:alphanumeric)/(:string)', '/ab/a1/a_b-1', [{}, 'ab', 'a1', 'a_b-1']],
    ['/(:alphabet)', '/a1', 404],
    ['/(:string)', '/a.b', 404],
    ['/(:mixed)', '/a.b%2F', [{}, 'a.b/']],
    ['/(:username)/(:version)', '/@ada.l/1.20.3', [{}, '@ada.l', '1.20.3']],
    ['/(:uuid)', `/${uuid}`, [{}, uuid]],
    ['/(:uuid)', `/${uuid}0`, 404],
    ['/a/(:any)', '/a', [{}, '']],
    ['/a/(:any)', '/a/b/c', [{}, 'b/c']],
    ['/a/(:path)/edit', '/a/b/c/edit', [{}, 'b/c']],
    ['/a/(:path)/edit', '/a/b/c%2Fedit', 404],
    ['/a/(:optional)', '/a', [{}, null]],
    ['/a/(:?int)/(:?alphabet)', '/a/3', [{}, 3, null]],
    ['/a/(:root)', '/a', [{}]],
    ['/a/(:base)', '/a/b/c', [{}]],
    ['/a(:root)', '/ab', 404],
    ['/blog/([a-z0-9-]+)', '/blog/my-post', [{}, 'my-post']],
    ['/blog/([a-z0-9-]+)', '/blog/my/post', 404],
    ['/blog/([^/]+)/(\\d+)-(\\d+)', '/blog/a%2Fb/1-2', [{}, 'a/b', '1', '2']],
    ['/blog/(?<slug>[\\w-.]+)', '/blog/a.b', [{ slug: 'a.b' }]],
    ['/(en|fa)/(\\p{L}+)', '/fa/سلام', [{}, 'fa', 'سلام']],
    ['/blog/?.*', '/blog', [{}]],
    ['/.*', '/a/b%0A', [{}]],
    ['/(?!dashboard/).*', '/dashboard/x', 404],
    ['/(?!dashboard/).*', '/other/x', [{}]],
  ])('%s takes from %s: %j', async (pattern, path, expected) => {
    expect(await taken(pattern, path)).toEqual(expected)
  })

  it("can use the group's own placeholders", async () => {
    const prepare = (router) =>
      router.placeholder('colour', /^#?([\da-f]{2}){3}$/i, {
        convert: (text) => text.toLowerCase(),
      })
    expect(await taken('/{ink:colour}-(:int)', '/FFAA00-3', prepare)).toEqual([
      { ink: 'ffaa00' },
      3,
    ])
    expect(await taken('/(:colour)', '/red', prepare)).toBe(404)
  })

  it.each([
    ['/a/(:nit)', 'there is no placeholder "nit"'],
    ['/a/(b', '"(" is never closed'],
    ['/a/b)', '")" closes nothing'],
    ['/a/{}', '{} is not {name} or {name:type}'],
    ['/{id}/{id}', 'it has two parameters named id'],
    ['/{__proto__}', 'cannot be named __proto__'],
    ['/(:root)/a', '(:root) must come last'],
    ['/(:?int)/a', 'an optional segment can only be followed by optional ones'],
    ['/(:path)/to/:rest...', 'only one placeholder can take several segments'],
    ['/(:string){id:int}', 'two placeholders need some text between them'],
    ['/{a}-(:path)/end', 'a placeholder that takes several segments must be the first of its own'],
    ['/c++', 'Nothing to repeat'],
  ])('%s is refused with the file and the cause', async (pattern, cause) => {
    const { ask, logged } = groupApp((router) => router.get(pattern, () => 'x'))
    expect(await ask('/')).toBe('500 internal_server_error')
    expect(logged[0]).toContain(`routes/web.routes.ts: The pattern ${pattern} is not valid`)
    expect(logged[0]).toContain(cause)
  })

  it('splits a long segment among several parameters without trying every way', async () => {
    expect(await taken('/{a}-{b}-{c}-{d}.json', `/${'-x'.repeat(7000)}`)).toBe(404)
  })

  it('is either understood or named as invalid, whatever it holds', async () => {
    const piece = fc.constantFrom(
      ...'/ ( ) [ ] { } : ? . * + \\ | a 1 % (:int) (:root) {x} :y... $ ^'.split(' '),
    )
    const text = fc.array(piece, { maxLength: 8 }).map((pieces) => pieces.join(''))
    await fc.assert(
      fc.asyncProperty(text, fc.webPath(), async (pattern, path) => {
        const { app, logged } = groupApp((router) => router.get(pattern, () => 'x'))
        const { status } = await app.request(`http://localhost${path}`)
        if (status === 500) expect(logged[0]).toContain('is not valid')
        else expect([200, 301, 400, 404]).toContain(status)
      }),
      { seed: 4, numRuns: 500 },
    )
  })
})

describe('among overlapping routes', () => {
  const winner = (patterns, path) =>
    groupApp((router) => patterns.map((pattern) => router.get(pattern, () => pattern))).ask(path)

  it('the winner is the one that a naive model picks', async () => {
    const segment = fc.constantFrom('a', 'b', '(:mixed)', '(:int)', '(:alphabet)')
    const pattern = fc
      .tuple(fc.array(segment, { maxLength: 3 }), fc.constantFrom([], [], ['(:path)']))
      .map((parts) => parts.flat())
    const path = fc.array(fc.constantFrom('a', 'b', 'c', '1'), { maxLength: 4 })
    const sources = {
      '(:mixed)': '[^/]+',
      '(:int)': '\\d+',
      '(:alphabet)': '[a-z]+',
      '(:path)': '.+',
    }
    await fc.assert(
      fc.asyncProperty(fc.array(pattern, { maxLength: 8 }), path, async (patterns, segments) => {
        const url = `/${segments.join('/')}`
        const kinds = (parts) =>
          segments.map((_, at) => (/^[ab]$/.test(parts[at] ?? '') ? 0 : 1)).join('')
        const [best] = patterns
          .filter((parts) =>
            new RegExp(`^/${parts.map((part) => sources[part] ?? part).join('/')}$`).test(url),
          )
          .toSorted((x, y) => kinds(x).localeCompare(kinds(y)))
        const texts = patterns.map((parts) => `/${parts.join('/')}`)
        expect(await winner(texts, url)).toBe(best ? `200 /${best.join('/')}` : '404 not_found')
      }),
      { seed: 9, numRuns: 1500 },
    )
  })

  it('a path that ends where a route does beats one that could go on', async () => {
    expect(await winner(['/a/(:root)', '/a'], '/a')).toBe('200 /a')
  })

  it('two names that differ in spelling alone are two routes', async () => {
    expect(await winner(['/getUser', '/getuser'], '/getuser')).toBe('200 /getuser')
    expect(await winner(['/getUser'], '/getuser')).toBe('301 /getUser')
  })
})
