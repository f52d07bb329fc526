import { execFileSync } from 'node:child_process'
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { median } from '../measure.ts'
import { type Files, routeFiles } from '../routing/contenders.ts'
import { dunderBuild, repo, writeFiles } from '../routing/generate.ts'

/** 100 sections of 10 files. Every file adds to the context, from what is above it. */
function typedRoutes(): Record<string, string> {
  const members: Record<string, string> = {}
  for (let section = 0; section < 100; section++) {
    const top = `/section${section}`
    members[top] = `enter() { return { section${section}: { id: ${section} } } }`
    members[`${top}/__id`] = `async enter() {
      return { item: { name: this.params.id, of: this.inherited.section${section}.id } }
    }`
    for (let leaf = 0; leaf < 8; leaf++) {
      members[`${top}/__id/leaf${leaf}`] = `enter() {
        return { leaf${leaf}: this.inherited.item.name.length }
      }
      get() { return { sum: this.context.leaf${leaf} + this.context.section${section}.id } }`
    }
  }
  return members
}

/** The same tree with guards: one for each section, one `at` each item, and one on each leaf's method. */
function guardedRoutes(): Files {
  const files: Files = {}
  const write = (path: string, before: string, members: string): void => {
    files[`routes${path}.ts`] = `import { guard, HttpController, type Input } from 'dunder'
${before}
export default class Route extends HttpController<'${path}'> {\n${members}\n}`
  }
  for (let section = 0; section < 100; section++) {
    const top = `/section${section}`
    write(
      top,
      `export const user = guard({ name: 'user', check: async () => ({ user: { id: ${section} } }) })`,
      'static guards = [user]',
    )
    write(
      `${top}/__id`,
      `import { user } from '..${top}.ts'
export const owner = guard({ name: 'owner', needs: [user], at: '${top}/__id',
  check: ({ context }) => ({ share: context.item.of + context.user.id }) })`,
      'async enter() { return { item: { name: this.params.id, of: this.inherited.user.id } } }',
    )
    for (let leaf = 0; leaf < 8; leaf++) {
      write(
        `${top}/__id/leaf${leaf}`,
        "import { owner } from '../__id.ts'",
        `static input = { get: { guards: [owner] } }
enter() { return { leaf${leaf}: this.inherited.item.name.length } }
get({ context }: Input<typeof Route.input.get>) { return { sum: this.context.leaf${leaf} + context.share } }`,
      )
    }
  }
  return files
}

function seconds(work: () => void): string {
  const samples = Array.from({ length: 3 }, () => {
    const start = performance.now()
    work()
    return performance.now() - start
  })
  return `${(median(samples) / 1000).toFixed(2)} s`
}

/** Whole processes on 1,000 route files. Here `tsc` also checks Dunder, which it reads as source. */
export default function build(): void {
  const compilerOptions = { noUnusedLocals: false }
  const config = {
    extends: join(repo, 'tsconfig.json'),
    compilerOptions,
    include: ['.'],
    exclude: [],
  }
  const apps = { 'route files': routeFiles(typedRoutes()), 'guarded files': guardedRoutes() }
  for (const [kind, files] of Object.entries(apps)) {
    const folder = writeFiles('build', { ...files, 'tsconfig.json': JSON.stringify(config) })
    const built = seconds(() => {
      rmSync(join(folder, 'routes.gen.ts'), { force: true })
      dunderBuild(folder)
    })
    console.log(`${`dunder build, 1000 ${kind}`.padEnd(44)} ${built}`)
    const checked = seconds(() => execFileSync('tsc', ['--project', folder], { stdio: 'inherit' }))
    console.log(`${`tsc, 1000 ${kind}`.padEnd(44)} ${checked}`)
  }
}
