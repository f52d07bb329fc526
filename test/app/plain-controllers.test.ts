import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { builtApp } from '../support/built-app.ts'

const file = (
  members,
  base = 'HttpController',
  before = '',
) => `import { HttpController } from 'dunder'
${before}
export default class Own extends ${base} { ${members} }`

// The first request always gets the class's own instance, so each is asked twice.
it('gives a class its own instance whenever it could tell the difference', async () => {
  const { ask, root } = await builtApp({
    'routes/plain.ts': file(
      'enter() { return { a: this.segment } } get() { return this.context.a }',
    ),
    'routes/helper.ts': file("get() { return this.name() } name() { return 'helper' }"),
    'routes/private.ts': file("#name = 'private'; get() { return this.#name }"),
    'routes/passed.ts': file(
      'get() { return isOwn(this) }',
      'HttpController',
      "const isOwn = (it) => it instanceof Own && 'passed'",
    ),
    'routes/template.ts': file(`get() { return \`\${this.name()}\` } name() { return 'template' }`),
    'routes/made.ts': file(
      "constructor(frame) { super(frame); made++ } get() { return made > 1 ? 'made' : '' }",
      'HttpController',
      'let made = 0',
    ),
    'routes/field.ts': file("enter = () => new Response('field'); get() { return 'unguarded' }"),
    'routes/shadow.ts': file("get params() { return 'shadow' } get() { return this.params }"),
    'routes/based.ts': file(
      '',
      'Base',
      "class Base extends HttpController { name = 'based'; get() { return this.name } }",
    ),
  })
  for (const name of [
    'plain',
    'helper',
    'private',
    'passed',
    'template',
    'made',
    'field',
    'shadow',
    'based',
  ]) {
    await ask(`/${name}`)
    expect(await ask(`/${name}`)).toBe(`200 ${name}`)
  }
  expect(readFileSync(`${root}/routes.gen.ts`, 'utf8')).toMatch(/plain\.ts'\) \}, plain: true/)
})

it('is not misled by what hides a member from a reader of the text', async () => {
  const { ask } = await builtApp({
    'app/crud.ts': "export const crud = { get() { return this.list() }, list: () => 'mixin' }",
    'routes/continued.ts': file(
      'get rate() { return 2 } get() { return { total: 100\n  * this.rate } }',
    ),
    'routes/mixin.ts': `${file('', 'HttpController', "import { crud } from '../app/crud.ts'")}
      Object.assign(Own.prototype, crud)`,
  })
  for (const _ of [1, 2]) {
    expect([await ask('/continued'), await ask('/mixin')]).toEqual([
      '200 {"total":200}',
      '200 mixin',
    ])
  }
})
