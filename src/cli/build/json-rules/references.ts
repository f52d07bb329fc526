import type { Node, Program } from '@babel/types'
import { displayPath, type Project } from '../../project.ts'
import { defaultClassOf, hasOtherBase, methodNames } from '../default-class.ts'
import { sourcesBelow } from '../files.ts'
import { importOf, quote } from '../section.ts'
import { nodesOf, parseFile } from '../syntax.ts'

/** What is wrong with one rule. Whoever catches it adds the file and the rule. */
export class RuleError extends Error {}

/** Turns the names that JSON rules use into references, adding the files they name to `controllers`. */
export class References {
  readonly #project: Project
  readonly #controllers: Map<string, string>
  #sources: Map<string, string> | undefined

  constructor(project: Project, controllers: Map<string, string>) {
    this.#project = project
    this.#controllers = controllers
  }

  /** `controllers/News@view` as the code of a reference. */
  method(value: unknown, property: string): string {
    const { name, file, wanted } = this.#read(value, property, 'controllers/News@view')
    const [, module, controller] = /^(?:modules\/([^/]+)\/)?controllers\/(.+)$/.exec(name) ?? []
    const key = controller ? `${module ? `${module}:` : ''}${controller}` : `/${name}`
    this.#controllers.set(key, file)
    return quote(`${key}::${this.#methodIn(file, wanted)}`)
  }

  /** `guards@signedIn` as the code that imports that export. */
  exported(value: unknown, property: string, example: string): string {
    const { file, wanted } = this.#read(value, property, example)
    const program = parseFile(file)
    if (program && !mayExport(program, wanted))
      throw new RuleError(`${displayPath(this.#project, file)} does not export ${wanted}.`)
    return `(await ${importOf(this.#project, file)}).${wanted}`
  }

  /** An entry of `exceptions` as the code of a status, an error code or a class. */
  error(value: unknown): string {
    if (typeof value === 'number' && value >= 400 && value < 600) return `${value}`
    const path = typeof value === 'string' ? value : ''
    const [, file] = this.#find(path) ?? []
    if (file) return `(await ${importOf(this.#project, file)}).default`
    const name =
      path
        .split(/[/\\]/)
        .at(-1)
        ?.replace(/(?:Error|Exception)$/, '') ?? ''
    const builtIn = Object.hasOwn(builtInErrors, name) && builtInErrors[name]
    if (builtIn) return typeof builtIn === 'string' ? quote(builtIn) : `${builtIn}`
    const known = Object.keys(builtInErrors).join(', ')
    throw new RuleError(
      `The exception ${JSON.stringify(value)} is not a status, a file under app/, or one of ${known}.`,
    )
  }

  #read(
    value: unknown,
    property: string,
    example: string,
  ): Record<'name' | 'file' | 'wanted', string> {
    const [, path, wanted] =
      /^(.+)(?:@|::)([\p{L}_$][\p{L}\p{N}_$]*)$/u.exec(typeof value === 'string' ? value : '') ?? []
    if (!path || !wanted)
      throw new RuleError(`"${property}" is like "${example}", not ${JSON.stringify(value)}.`)
    const [name, file] = this.#find(path) ?? []
    if (!name || !file)
      throw new RuleError(`"${property}" names ${this.#expected(path)}, which does not exist.`)
    return { name, file, wanted }
  }

  // Names are found in any letter case, since rules often come from a language where it does not count.
  #find(path: string): [name: string, file: string] | undefined {
    this.#sources ??= sourcesBelow(this.#project.app)
    const wanted = underApp(path)
    const exact = this.#sources.get(wanted)
    if (exact) return [wanted, exact]
    return [...this.#sources].find(([name]) => name.toLowerCase() === wanted.toLowerCase())
  }

  #expected(path: string): string {
    return `${displayPath(this.#project, this.#project.app)}/${underApp(path)}.ts`
  }

  /** A method that the file does not show may be inherited, and is left for the type check to find. */
  #methodIn(file: string, wanted: string): string {
    const Class = defaultClassOf(parseFile(file))
    if (!Class) return wanted
    const names = methodNames(Class)
    const found = names.includes(wanted)
      ? wanted
      : names.find((name) => name.toLowerCase() === wanted.toLowerCase())
    if (found) return found
    if (hasOtherBase(Class)) return wanted
    throw new RuleError(`${displayPath(this.#project, file)} has no method ${wanted}.`)
  }
}

/** Whether an export of a module mentions a name, or may hold any. The route checks the value as it loads. */
function mayExport({ body }: Program, name: string): boolean {
  const isName = (node: Node): boolean => node.type === 'Identifier' && node.name === name
  return body.some(
    (node) =>
      node.type === 'ExportAllDeclaration' ||
      (node.type === 'ExportDefaultDeclaration' && name === 'default') ||
      (node.type === 'ExportNamedDeclaration' && nodesOf(node).some(isName)),
  )
}

function underApp(path: string): string {
  return path
    .replaceAll('\\', '/')
    .replace(/^\//, '')
    .replace(/^packages\//, 'modules/')
}

const builtInErrors: Record<string, number | string> = {
  BadRequest: 400,
  Unauthorized: 401,
  Forbidden: 403,
  NotFound: 404,
  MethodNotAllowed: 405,
  Conflict: 409,
  ContentTooLarge: 413,
  UnsupportedMediaType: 415,
  Validation: 422,
  TooManyRequests: 429,
  Server: 500,
  ServiceUnavailable: 503,
  NoView: 'view_not_found',
}
