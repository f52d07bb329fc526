import { join } from 'node:path'
import type { Project } from '../project.ts'
import { defaultExportOf } from './default-class.ts'
import { readFolder, sourceExtension, sourcesBelow } from './files.ts'
import { parseFile } from './syntax.ts'

interface AppModule {
  name: string
  folder: string
  error: string | undefined
  services: string | undefined
}

/** The folders of `app/modules/`. */
export function scanModules(project: Project): AppModule[] {
  return readFolder(join(project.app, 'modules'))
    .filter(({ name, isFolder }) => isFolder && !name.startsWith('_'))
    .map(({ name, path: folder }) => {
      const files = readFolder(folder).filter((entry) => sourceExtension.test(entry.name))
      const named = (stem: string): string | undefined =>
        files.find((entry) => entry.name.replace(sourceExtension, '') === stem)?.path
      return { name, folder, error: named('_error'), services: named('services') }
    })
}

/**
 * The files with a default export in one kind of folder, of the app and of each module, by the
 * name that refers to them: `admin/Users` for the app's, `news:Archive` for a module's.
 */
export function scanNamed(project: Project, kind: string): Map<string, string> {
  const owners = [
    { prefix: '', folder: project.app },
    ...scanModules(project).map(({ name, folder }) => ({ prefix: `${name}:`, folder })),
  ]
  const named = owners.flatMap(({ prefix, folder }) =>
    [...sourcesBelow(join(folder, kind))].map(([name, file]): [string, string] => [
      prefix + name,
      file,
    ]),
  )
  return new Map(named.filter(([, file]) => hasDefaultExport(file)))
}

function hasDefaultExport(file: string): boolean {
  const program = parseFile(file)
  // A file with a syntax error is kept, so that loading it reports the error.
  if (!program) return true
  const exported = defaultExportOf(program)
  return exported?.type === 'ClassDeclaration' ? !exported.abstract : exported !== undefined
}
