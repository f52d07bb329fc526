import { Failure } from '../failure.ts'
import type { Project } from '../project.ts'
import { writeIfChanged } from '../write-file.ts'
import { checkRoutes } from './check.ts'
import { clientSection } from './client.ts'
import { commandsSection } from './commands.ts'
import { declaredRoutesSection } from './declared-routes.ts'
import { fileRoutesSection } from './file-routes.ts'
import { type RouteTree, scanRoutes } from './scan.ts'
import { indent, quote, type Section } from './section.ts'
import { viewsSection } from './views.ts'

export interface Build {
  tree: RouteTree
  warnings: string[]
  changed: boolean
}

/** Writes the manifest from the project's file names. No file of the user's is run. */
export function build(project: Project): Build {
  const tree = scanRoutes(project)
  const { errors, warnings } = checkRoutes(tree.root, project)
  if (errors.length) throw new Failure(errors.join('\n\n'))
  const sections = [
    fileRoutesSection(tree.root, project),
    declaredRoutesSection(tree.root, project),
    viewsSection(tree, project),
    commandsSection(tree, project),
    clientSection(tree, project),
  ]
  return { tree, warnings, changed: writeIfChanged(project.out, render(sections)) }
}

function render(sections: Section[]): string {
  const all = (part: 'imports' | 'statements' | 'members'): string[] =>
    sections.flatMap((section) => section[part] ?? [])
  const block = (head: string, lines: string[]): string[] => [`${head} {`, ...indent(lines), '}']
  const augmentations = sections
    .flatMap(({ types = {} }) => Object.entries(types))
    .map(([module, interfaces]) =>
      block(
        `declare module ${quote(module)}`,
        Object.entries(interfaces).flatMap(([name, members]) =>
          block(`interface ${name}`, members),
        ),
      ),
    )
  const paragraphs = [
    ['// Written by `dunder build`. Edit the files it names, not this one.'],
    ["import type { Manifest } from 'dunder'", ...new Set(all('imports'))],
    ...augmentations,
    all('statements'),
    block('const routes: Manifest =', all('members')),
    ['export default routes'],
  ]
  return `${paragraphs.flatMap((lines) => lines.join('\n') || []).join('\n\n')}\n`
}
