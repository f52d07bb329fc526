import { displayPath, type Project } from '../../project.ts'
import { compileRules } from '../json-rules/compile.ts'
import { References } from '../json-rules/references.ts'

/** A file of JSON rules as a group file that stands beside the manifest. */
export function rulesAsSource(file: string, project: Project): string {
  const references = new References(project, new Map())
  const { plainCalls } = compileRules(file, displayPath(project, file), references)
  const routes = plainCalls.map((call) => `  ${call}\n`)
  return `import { defineRoutes } from 'dunder/routing'

export default defineRoutes((router) => {
${routes.join('')}})
`
}
