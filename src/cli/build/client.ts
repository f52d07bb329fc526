import type { Project } from '../project.ts'
import type { RouteTree } from './scan.ts'
import type { Section } from './section.ts'

export function clientSection(_tree: RouteTree, _project: Project): Section {
  return {}
}
