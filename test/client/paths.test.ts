import { createClient } from 'dunder/client'
import fc from 'fast-check'
import { expect, it } from 'vitest'

const { url } = createClient()

it.each([
  ['/', {}, '/'],
  ['/a/__/b/__', { args: ['x', 2] }, '/a/x/b/2'],
  ['/a/__id', { params: { id: 'a/b?c#d%' } }, '/a/a%2Fb%3Fc%23d%25'],
  ['/a/__größe', { params: { größe: 0 } }, '/a/0'],
  ['/a/__...path', { params: { path: 'b c/d' } }, '/a/b%20c/d'],
  ['/a/__...', { args: ['b/c'] }, '/a/b/c'],
  ['/a/:id/:rest...', { params: { id: 'x/y', rest: 'x/y' } }, '/a/x%2Fy/x/y'],
  ['/a/:name.json', { params: { name: 'x' } }, '/a/x.json'],
  ['/a/{$id}-{n:\\d{2,3}}', { params: { id: 'x', n: 12 } }, '/a/x-12'],
  ['/a/{rest:path}', { params: { rest: 'x/y' } }, '/a/x/y'],
  ['/a/{rest:.+}', { params: { rest: 'x/y' } }, '/a/x/y'],
  ['/a/(:int)/(:any)', { args: [1, 'x/y'] }, '/a/1/x/y'],
  ['/a/([a-z]+(?:-v\\d)?)/(.*)', { args: ['x/y', 'x/y'] }, '/a/x%2Fy/x/y'],
  ['/a/(?<year>\\d{4})', { params: { year: 2026 } }, '/a/2026'],
  ['/a/{id?}/{n:?int}/(:?int)/(:optional)/:last?', {}, '/a'],
  ['/a/{id?}/{n?}', { params: { id: 'x' } }, '/a/x'],
  ['/a/(:root)', {}, '/a'],
  ['/a\\.b/c:d/\\__e', {}, '/a.b/c:d/__e'],
  ['/a/{x}/{y}', { params: { x: '{y}', y: '$&' } }, '/a/%7By%7D/%24%26'],
])('writes %s with %j', (path, values, expected) => {
  expect(url(path, values)).toBe(expected)
})

it.each([
  ['/a/__id', { params: { id: '..' } }, '".." has an empty or dot segment'],
  ['/a/__id', { params: { id: '.' } }, '"." has an empty or dot segment'],
  ['/a/__id', { params: { id: '' } }, '"" has an empty or dot segment'],
  ['/a/__...path', { params: { path: 'b/../c' } }, '"b/../c" has an empty or dot segment'],
  ['/__...path', { params: { path: '/b' } }, '"/b" has an empty or dot segment'],
  ['/a/__id', { params: { id: null } }, 'id is missing'],
  ['/a/{constructor}', {}, 'constructor is missing'],
  ['/a/__/__', { args: ['x'] }, 'args[1] is missing'],
  ['/a/{x?}/{y?}', { params: { y: 1 } }, 'a value follows one that is left out'],
  ['/a/.*', {}, 'put its expression in one group'],
  ['/a/(?:b|c)', {}, 'put its expression in one group'],
  ['a', {}, 'it must start with a slash'],
])('refuses %s with %j', (path, values, reason) => {
  expect(() => url(path, values)).toThrow(new TypeError(`Cannot write ${path}: ${reason}`))
})

it('rejects a call whose path cannot be written', async () => {
  const api = createClient('http://app.test', { fetch: () => new Response() })
  await expect(api.delete('/a/__', { args: ['..'] })).rejects.toThrow('dot segment')
})

it('keeps the path of its base, and refuses a base with a query', () => {
  expect(createClient(new URL('http://app.test/v1/')).url('/a')).toBe('http://app.test/v1/a')
  expect(createClient('/').url('/a')).toBe('/a')
  expect(() => createClient('http://app.test?key=1')).toThrow('cannot have a query or a hash')
})

it('keeps any value inside its own segment, or refuses it', () => {
  const signs = fc.string({ unit: fc.constantFrom(...'./\\%2eE?#; \t\nü'), maxLength: 6 })
  const property = fc.property(signs, (id) => {
    const write = () => url('/a/__id/b', { params: { id } })
    if (['', '.', '..'].includes(id)) return void expect(write).toThrow(TypeError)
    const { pathname } = new URL(write(), 'http://app.test')
    expect(pathname.split('/').map(decodeURIComponent)).toEqual(['', 'a', id, 'b'])
  })
  fc.assert(property, { seed: 1, numRuns: 1000 })
})

it('gives a path or a clear error for any pattern', () => {
  const pattern = fc.string({ unit: fc.constantFrom(...'/_.:{}()[]?<>\\*a1'), maxLength: 40 })
  const property = fc.property(pattern, (text) => {
    let written
    try {
      written = url(`/${text}`, { params: { a: 'x' }, args: ['x', 'x'] })
    } catch (error) {
      return void expect(error.message).toMatch(/^Cannot write /)
    }
    expect(written).toMatch(/^\/(?!\/)/)
  })
  fc.assert(property, { seed: 1, numRuns: 2000 })
})
