import { describe, expect, it } from 'vitest'
import { buildFixture } from '../support/server.ts'
import { typeCheck } from '../support/types.ts'

describe('the types of context, params and input', () => {
  it('are what the fixture asserts, with an error wherever it expects one', () => {
    expect(typeCheck(`${buildFixture('typed-context')}/**/*`)).toBe('')
  })
})
