import { describe, expect, it } from 'vitest'
import { projectOf } from '../support/project.ts'
import { buildFixture } from '../support/server.ts'
import { typeCheck } from '../support/types.ts'

describe('the types of context, params and input', () => {
  it('are what the fixture asserts, with an error wherever it expects one', () => {
    expect(typeCheck(`${buildFixture('typed-context')}/**/*`)).toBe('')
  })
})

describe('the types of guards and of returns', () => {
  it('are what the fixture asserts, with an error wherever it expects one', () => {
    expect(typeCheck(`${buildFixture('guard-types')}/**/*`)).toBe('')
  })

  it('name the route file whose handler does not fit its returns', () => {
    const { root, dunder } = projectOf({
      'routes/user.ts': `import { HttpController } from 'dunder'
        import { z } from 'zod'
        export default class User extends HttpController<'/user'> {
          static input = { get: { returns: z.object({ id: z.number() }) } }
          get() { return { id: 'one' } }
        }`,
    })
    dunder('build')
    expect(typeCheck(`${root}/**/*`)).toMatch(/'typeof User' does not satisfy.*get\(/s)
  })
})
