import { execFileSync } from 'node:child_process'
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { median } from '../measure.ts'
import { routeFiles } from '../routing/contenders.ts'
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
  const config = { extends: join(repo, 'tsconfig.json'), include: ['.'], exclude: [] }
  const files = { ...routeFiles(typedRoutes()), 'tsconfig.json': JSON.stringify(config) }
  const folder = writeFiles('build', files)
  const built = seconds(() => {
    rmSync(join(folder, 'routes.gen.ts'), { force: true })
    dunderBuild(folder)
  })
  console.log(`${'dunder build, 1000 route files'.padEnd(44)} ${built}`)
  const checked = seconds(() => execFileSync('tsc', ['--project', folder], { stdio: 'inherit' }))
  console.log(`${'tsc, 1000 route files'.padEnd(44)} ${checked}`)
}
