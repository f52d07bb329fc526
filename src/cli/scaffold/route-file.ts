import { join } from 'node:path'
import { kebabCase } from '../../match/spelling.ts'
import { readFolder } from '../build/files.ts'
import { quote } from '../build/section.ts'
import { Failure } from '../failure.ts'

export interface RouteFile {
  /** The path literal. */
  path: string
  file: string
  source: string
}

/** What stands before `get()`, by who may call it. */
const accessLines = {
  unstated: '',
  public: '  static input = { get: { public: true } }\n\n',
  undecided: `  // The app has requireGuards. Unless a file above has a guard, get() needs one of these:
  //   static guards = [signedIn]                  // a guard of yours, for this path and all below
  //   static input = { get: { public: true } }    // anyone may call it

`,
}

export type Access = keyof typeof accessLines

/** The file that would answer a path, which is spelled as in a path literal. */
export function routeFile(routes: string, typed: string, access: Access): RouteFile {
  const names = typed.split(/[/\\]/).filter(Boolean).map(checked).map(spell)
  const path = `/${names.join('/')}`
  const last = names.at(-1) ?? 'index'
  const folder = names.slice(0, -1).reduce(folderFor, routes)
  const members = [`route: ${quote(path)}`, ...(isWildcard(last) ? ['segment: this.segment'] : [])]
  const source = `import { HttpController } from 'dunder'

export default class extends HttpController<${quote(path)}> {
${accessLines[access]}  get() {
    return { ${members.join(', ')} }
  }
}
`
  return { path, file: join(folder, `${last}.ts`), source }
}

function checked(name: string): string {
  const refusal = (remedy: string): Failure =>
    new Failure(`${JSON.stringify(name)} cannot be part of a route's path. ${remedy}`, 2)
  const parameter = /^[:{[]((?:\.\.\.)?\w+)[}\]]?$/.exec(name)?.[1]
  if (parameter) throw refusal(`Write a parameter as __${parameter}.`)
  if (/^\.+$/.test(name)) throw refusal('Give the path from the root, as in /companies/__.')
  if (/^_(?!_)/.test(name)) throw refusal('Names that start with one underscore are not routes.')
  if (/\.tsx?$/.test(name)) throw refusal('Leave out the extension.')
  if (/[%?#*:"<>|\p{Cc}]/u.test(name)) {
    throw refusal('Leave out % ? # * : " < > | and control characters.')
  }
  return name
}

function isWildcard(name: string): boolean {
  return name.startsWith('__')
}

function spell(name: string): string {
  return isWildcard(name) ? name.normalize() : kebabCase(name)
}

/** The folder for a segment: the one that is there, however it is spelled, or else a new one. */
function folderFor(parent: string, name: string): string {
  const found = readFolder(parent).find((entry) => entry.isFolder && spell(entry.name) === name)
  return found?.path ?? join(parent, name)
}
