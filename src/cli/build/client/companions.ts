// A statement such as `router.get(…)` leaves no trace in the type of its file. So each group has a
// companion: a copy, for the compiler alone, whose functions return everything that they declare.

import { existsSync, readdirSync, readFileSync, rmdirSync, rmSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import type { Project } from '../../project.ts'
import { writeIfChanged } from '../../write-file.ts'
import { scanModules, scanNamed } from '../app-files.ts'
import { type RouteNode, walk } from '../scan.ts'
import { applyEdits, parseModule } from '../syntax.ts'
import { type AppClasses, writeOutClassRoutes } from './class-routes.ts'
import { collectDeclarations } from './collect.ts'
import { rulesAsSource } from './json-group.ts'
import { relocate } from './relocate.ts'

interface Companion {
  /** The group's prefix as a path literal; empty at the root. */
  prefix: string
  file: string
  content: string
}

const mark = 'Written by `dunder build` for the types of dunder/client.'

export function companionsOf(root: RouteNode, project: Project): Companion[] {
  const groups = [...walk(root)].flatMap(([{ path, groups }]) =>
    groups.map((group) => ({ prefix: path.replace(/^\/$/, ''), group })),
  )
  return groups.map(({ prefix, group }, index) => {
    // The number keeps apart groups of one name, and the name cannot be taken for a route's.
    const name = `${index + 1}-${basename(group).replace(/\.routes\.\w+$/, '')}`
    const file = join(folderOf(project), `${name}.types.${group.endsWith('x') ? 'tsx' : 'ts'}`)
    // Without the directive, each mistake in a group would be reported twice.
    const content = `// ${mark}\n// @ts-nocheck\n${copyOf(group, file, project)}`
    return { prefix, file, content }
  })
}

function copyOf(group: string, file: string, project: Project): string {
  const [source, home] = group.endsWith('.json')
    ? [rulesAsSource(group, project), project.out]
    : [readFileSync(group, 'utf8').replace(/^\uFEFF?(?:#!.*)?/, ''), group]
  const program = parseModule(source, file)
  // The file is being edited. The compiler shows the mistake where it is.
  if (!program) return 'export default undefined\n'
  const edits = [
    ...relocate(program, dirname(home), dirname(file)),
    ...collectDeclarations(program, source),
    ...writeOutClassRoutes({ file: home, program }, source, () => classesOf(project)),
  ]
  return applyEdits(source, edits)
}

function classesOf(project: Project): AppClasses {
  const modules = scanModules(project).map(({ name }) => name)
  return { controllers: scanNamed(project, 'controllers'), modules }
}

/** Brings the folder up to date. It ignores itself in git, and is there only while there are groups. */
export function writeCompanions(companions: Companion[], project: Project): void {
  const folder = folderOf(project)
  if (!companions.length && !existsSync(folder)) return
  const due = new Map(companions.map(({ file, content }) => [file, content]))
  if (due.size) due.set(join(folder, '.gitignore'), `# ${mark}\n*\n`)

  for (const [file, content] of due) writeIfChanged(file, content)
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const file = join(folder, entry.name)
    const isStale = entry.isFile() && !due.has(file) && readFileSync(file, 'utf8').includes(mark)
    if (isStale) rmSync(file, { force: true })
  }
  if (!readdirSync(folder).length) rmdirSync(folder)
}

function folderOf({ out }: Project): string {
  return `${out.replace(/\.\w+$/, '')}.types`
}
