import { join } from 'node:path'
import { expect, it } from 'vitest'
import { projectOf } from '../support/project.ts'
import { repo } from '../support/server.ts'
import { typeCheck } from '../support/types.ts'

it('infers input and output types from the rules', () => {
  expect(typeCheck(join(repo, 'test/fixtures/validation-types'))).toBe('')
})

it('names a misspelled rule in the compiler’s message', () => {
  const { root } = projectOf({
    'form.ts': `import { validator } from 'dunder/validation'\nvalidator({ a: 'required|emial' })`,
  })
  expect(typeCheck(root)).toContain('unknown rule or bad argument: emial')
})
