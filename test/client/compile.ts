import { expect } from 'vitest'
import { projectOf } from '../support/project.ts'
import { typeCheck } from '../support/types.ts'

/** A module of these lines, which have `api` and `Got<Path>`. */
export const using = (lines) => `
  import { createClient, type DataOf, type PathOf } from 'dunder/client'
  import { expectTypeOf } from 'vitest'
  import type { Api } from './routes.gen.ts'
  const api = createClient<Api>()
  type Got<Path extends PathOf<Api, 'get'>> = DataOf<Api, 'get', Path>
  ${lines}`

export const typeErrors = (root) => typeCheck(`${root}/**/*`).replaceAll(/^\.work\/[^/]+\//gm, '')

/** Builds a project and returns what the compiler says of it and of the lines. */
export function check(files, lines) {
  const { root, dunder } = projectOf({ ...files, 'use.ts': using(lines) })
  expect(dunder('build').status).toBe(0)
  return typeErrors(root)
}
