import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { repo } from '../support/server.ts'
import { rules } from './import-rules.ts'
import { importsOf, readTree } from './modules.ts'

const cases = [
  {
    title:
      'point one way: cli → runtime, serve → features → app → routing → core → match → http → primitives',
    rule: rules.upward,
    sample: {
      'http/a.ts': "import type { B } from '../app/b.ts'",
      'app/b.ts': "import '../routing/c.ts'; export const load = () => import('../view/index.ts')",
      'core/e.ts': "import '../routing/c.ts'; import '../match/f.ts'",
      'runtime/fs/d.ts': "export * from '../../cli/main.ts'; import '../../store/entry.ts'",
    },
    found: [
      'http/a.ts imports app/b.ts',
      'app/b.ts imports view/index.ts',
      'core/e.ts imports routing/c.ts',
      'runtime/fs/d.ts imports cli/main.ts',
    ],
  },
  {
    title: 'reach another feature only through its index.ts',
    rule: rules.pastAnEntryPoint,
    sample: { 'cloak/a.ts': "import '../store/index.ts'; type A = import('../store/b.ts').B" },
    found: ['cloak/a.ts imports store/b.ts'],
  },
  {
    title: 'make no cycle of files, not even for types',
    rule: rules.fileCycles,
    sample: {
      'app/a.ts': "import './b.ts'; import './c.ts'",
      'app/b.ts': "export { a } from './a.ts'",
      'app/c.ts': "import type { A } from './a.ts'",
    },
    found: ['app/a.ts → app/b.ts → app/a.ts', 'app/a.ts → app/c.ts → app/a.ts'],
  },
  {
    title: 'make no cycle of features',
    rule: rules.featureCycles,
    sample: {
      'cloak/a.ts': "import '../store/index.ts'",
      'store/b.ts': "import '../cloak/index.ts'",
    },
    found: ['cloak → store → cloak'],
  },
  {
    title: "load a platform's modules only in the tools and in serve/",
    rule: rules.platformModules,
    sample: {
      'cli/a.ts': "import 'node:fs'",
      'runtime/b.ts': "import type { Stats } from 'node:fs'; import 'cloudflare:workers'",
      'store/c.ts': "import type { Stats } from 'node:fs'; import 'path'",
    },
    found: [
      'runtime/b.ts imports cloudflare:workers',
      'store/c.ts imports node:fs',
      'store/c.ts imports path',
    ],
  },
  {
    title: "use Hono's classes and routers only in core/hono/",
    rule: rules.honoInsides,
    sample: {
      'core/hono/a.ts': "import { Context } from 'hono'",
      'view/b.ts': "import { Context } from 'hono'; import type { Next } from 'hono'",
    },
    found: ['view/b.ts imports hono'],
  },
  {
    title: "never go through the package's own name",
    rule: rules.ownName,
    sample: { 'cloak/a.ts': "import 'dunder/store'" },
    found: ['cloak/a.ts imports dunder/store'],
  },
]

const sources = readTree(join(repo, 'src'))
const imports = importsOf(sources)

describe('the imports of src/', () => {
  it.each(cases.map((each) => [each.title, each]))('%s', (_, { rule, sample, found }) => {
    expect(rule(importsOf(sample))).toEqual(found)
    expect(rule(imports)).toEqual([])
  })

  it('are all read', () => {
    expect(imports).toContainEqual({ from: 'index.ts', to: 'app/create-app.ts', typeOnly: false })
  })
})

describe('the text of src/', () => {
  const filesWith = (pattern) => Object.keys(sources).filter((path) => pattern.test(sources[path]))

  it('keeps each ~name within one folder', () => {
    const names = new Set(
      Object.values(sources)
        .join()
        .match(/'~(?!standard)\w+'/g),
    )
    expect(names.size).toBeGreaterThan(0)
    const foldersOf = (name) => new Set(filesWith(RegExp(name)).map((path) => path.split('/')[0]))
    expect([...names].filter((name) => foldersOf(name).size > 1)).toEqual([])
  })

  it("names Hono's insides only in core/hono/", () => {
    const files = filesWith(/\b(?:bodyCache|routeIndex|__COMPOSED_HANDLER)\b|\.finalized\b/)
    expect(files).toContain('core/hono/shared-body.ts')
    expect(files.filter((path) => !path.startsWith('core/hono/'))).toEqual([])
  })
})
