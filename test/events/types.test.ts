import { expect, it } from 'vitest'
import { buildFixture } from '../support/server.ts'
import { typeCheck } from '../support/types.ts'

it("types each event's data by its name, and refuses wrong paths and events", () => {
  expect(typeCheck(`${buildFixture('events')}/**/*`)).toBe('')
})
