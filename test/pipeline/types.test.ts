import { expect, it } from 'vitest'
import { typeCheck } from '../support/types.ts'

it('carries types from step to step, and keeps a synchronous result plain', () => {
  expect(typeCheck('test/pipeline/flow.types.ts')).toBe('')
})
