import { validator } from 'dunder/validation'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { groupApp } from '../support/group-app.ts'

const { app } = groupApp((router) => {
  router.get('/users/{name:username}', ({ params }) => params)
  router.get('/pairs/{a:username}-{b:username}', ({ params }) => params)
})

async function taken(folder, text) {
  const response = await app.request(`/${folder}/${encodeURIComponent(text)}`)
  return response.ok ? response.json() : response.status
}

describe('{name:username}', () => {
  it.each(['प्रिया', 'สมศักดิ์', '李小龍', 'żółw', '@ada.l', 'a'])('takes %s', async (name) => {
    expect(await taken('users', name)).toEqual({ name })
  })

  it.each(['\u0301\u0301', 'a b', 'a/b', 'a{b}', '😀', 'a\u202eb', '@'])(
    'does not take %j',
    async (name) => {
      expect(await taken('users', name)).toBe(404)
    },
  )

  it('takes every name that the rule allows', async () => {
    const rule = validator({ name: 'username' })
    const unit = fc.constantFrom(...'aZ9٣_.-ιप्ि𠮷\u0301')
    const names = fc
      .sample(fc.string({ unit, minLength: 3 }), { seed: 1, numRuns: 1000 })
      .filter((name) => rule.validateSync({ name }).ok)
    expect(names.length).toBeGreaterThan(100)
    for (const name of names) expect(await taken('users', name)).toEqual({ name })
  })

  it('shares a segment with another', async () => {
    expect(await taken('pairs', 'प्रिया-b-สมศักดิ์')).toEqual({ a: 'प्रिया-b', b: 'สมศักดิ์' })
  })

  it('is covered by middleware on the same pattern, which ignores case', async () => {
    const { app } = groupApp((router) => {
      router.middleware('GET', '/{name:username}', () => new Response(null, { status: 401 }))
      router.get('/{name:username}', () => 'open')
    })
    for (const name of ['ιωάννης', 'Ιωάννης', 'प्रिया']) {
      expect((await app.request(`/${encodeURIComponent(name)}`)).status).toBe(401)
    }
  })
})
