import type { Project } from '../project.ts'
import { scanNamed } from './app-files.ts'
import type { RouteTree } from './scan.ts'
import { lazyMembers, objectLines, type Section, typeMembers } from './section.ts'

/** The views of the app and of its modules. Nothing, for an app without any. */
export function viewsSection(_tree: RouteTree, project: Project): Section {
  const views = scanNamed(project, 'views')
  if (!views.size) return {}
  return {
    // An augmentation needs its module imported, whether or not a value of it is used.
    imports: ["import type {} from 'dunder/view'"],
    types: { 'dunder/view': { Views: typeMembers(project, views) } },
    members: objectLines('views', lazyMembers(project, views)),
  }
}
