import { createClient } from 'dunder/client'
import { expect, it } from 'vitest'
import { builtApp } from '../support/built-app.ts'
import { typeErrors, using } from './compile.ts'

const files = {
  'app/schemas.ts': `import { z } from 'zod'
    export const user = z.object({ id: z.int(), joined: z.date(), role: z.string().default('clerk') })
    export const row = { id: 1, joined: new Date(0), hash: 'secret' }`,
  'app/openapi.ts': `import type { OpenApiOptions } from 'dunder/openapi'
    import { z } from 'zod'
    export default { errors: z.object({ reason: z.string() }) } satisfies OpenApiOptions`,
  'routes/_error.ts': `import { ExceptionHandler, type HttpError } from 'dunder'
    export default class extends ExceptionHandler {
      exec(error: HttpError) { return { reason: error.code } }
    }`,
  'routes/me.ts': `import { HttpController, json } from 'dunder'
    import { row, user } from '../app/schemas.ts'
    export default class extends HttpController<'/me'> {
      static input = { get: { returns: user }, post: { returns: user }, put: { returns: user } }
      async get() { return row }
      post() { return json(row, { status: 201 }) }
      put() { return Response.json({ ...row, id: 'x' }) }
    }`,
  'routes/api.routes.ts': `import { NotFoundError } from 'dunder'
    import { defineRoutes } from 'dunder/routing'
    import { validator } from 'dunder/validation'
    import { z } from 'zod'
    import { row, user } from '../app/schemas.ts'
    export default defineRoutes((router) => {
      router.get('/users', { returns: z.array(user) }, () => [row])
      router.get('/id', { returns: validator({ id: 'required|integer' }) }, () => row)
      router.get('/maybe', { returns: user }, () => (row.id ? new NotFoundError() : row))
      router.get('/name', { returns: z.string() }, () => 'Ada')
    })`,
  'use.ts': using(`
    type User = { id: number; joined: string; role: string }
    expectTypeOf<Got<'/me'>>().toEqualTypeOf<User>()
    expectTypeOf<DataOf<Api, 'put', '/me'>>().toEqualTypeOf<User>()
    expectTypeOf<Got<'/api/users'>>().toEqualTypeOf<User[]>()
    expectTypeOf<Got<'/api/id'>>().toEqualTypeOf<{ id: number }>()
    expectTypeOf<Got<'/api/maybe'>>().toEqualTypeOf<User>()
    expectTypeOf<Got<'/api/name'>>().toEqualTypeOf<string>()
    const result = await api.post('/me')
    if (result.ok) {
      expectTypeOf(result.status).toEqualTypeOf<201>()
      expectTypeOf(result.data).toEqualTypeOf<User>()
    } else expectTypeOf(result.error).toEqualTypeOf<{ reason: string } | undefined>()`),
}

it("types data from returns and error from the app's errors, as they are really sent", async () => {
  const { app, root } = await builtApp(files, { log() {} })
  expect(typeErrors(root)).toBe('')
  const api = createClient('http://app.test', { fetch: app.fetch })
  const user = { id: 1, joined: '1970-01-01T00:00:00.000Z', role: 'clerk' }
  expect((await api.get('/me')).data).toEqual(user)
  expect((await api.get('/api/users')).data).toEqual([user])
  expect((await api.get('/api/id')).data).toEqual({ id: 1 })
  expect((await api.get('/api/maybe')).error).toEqual({ reason: 'not_found' })
})

it.each([
  ['application/problem+json', '{"code":"gone"}'],
  ['text/html', '<h1>Bad gateway</h1>'],
  ['application/json', '{"cut'],
])('has no error for a failure of %s that is %s', async (type, body) => {
  const fetch = () => new Response(body, { status: 502, headers: { 'Content-Type': type } })
  const result = await createClient('http://app.test', { fetch }).get('/')
  expect([result.ok, result.error]).toEqual([false, undefined])
})
