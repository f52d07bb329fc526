import { expect, it } from 'vitest'
import { typeCheck } from '../support/types.ts'

it("takes the real clients' types, and types the context", () => {
  expect(typeCheck('test/rate-limit/types.ts')).toBe('')
})
