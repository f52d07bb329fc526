import { displayPath, type Project } from '../../project.ts'
import { compileRules } from '../json-rules/compile.ts'
import { References } from '../json-rules/references.ts'

/** A file of JSON rules as a group file that stands beside the manifest. */
export function rulesAsSource(file: string, project: Project): string {
  const { calls } = compileRules(
    file,
    displayPath(project, file),
    new References(project, new Map()),
  )
  // A part with a `regex` gets a numbered placeholder, which a client's author should not have to know.
  const plain = (_: string, name: string, placeholder: string): string => {
    const definition = calls.find((call) => call.startsWith(`router.placeholder('${placeholder}'`))
    return definition?.endsWith('{ spans: true })') ? `{${name}:path}` : `{${name}}`
  }
  const routes = calls
    .filter((call) => call.startsWith('router.capture('))
    .map((call) => `  ${call.replace(/\{(\w+):(\1_\d+)\}/g, plain)}\n`)
  return `import { defineRoutes } from 'dunder/routing'

export default defineRoutes((router) => {
${routes.join('')}})
`
}
