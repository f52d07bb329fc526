import { expect, it } from 'vitest'
import { builtApp } from '../support/built-app.ts'

const file = (
  members,
  base = 'HttpController',
  before = '',
) => `import { HttpController } from 'dunder'
${before}
export default class Own extends ${base} { ${members} }`

it('gives every request an instance of the class itself', async () => {
  const { ask } = await builtApp({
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
})

it('finds getters, and members that are mixed in', async () => {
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
