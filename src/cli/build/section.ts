import { dirname, relative } from 'node:path'
import { displayPath, type Project } from '../project.ts'

/** What one feature adds to `routes.gen.ts`. Each list holds whole lines, not indented. */
export interface Section {
  imports?: string[]
  /** Members to add to interfaces, by module and then by interface. */
  types?: Record<string, Record<string, string[]>>
  /** Statements that stand before the manifest. */
  statements?: string[]
  /** Members of the manifest. */
  members?: string[]
}

/** A string literal. */
export function quote(text: string): string {
  return `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`
}

export function indent(lines: string[]): string[] {
  return lines.map((line) => `  ${line}`)
}

/** A member whose value is an object of these lines. */
export function objectLines(name: string, lines: string[]): string[] {
  return lines.length ? [`${name}: {`, ...indent(lines), '},'] : [`${name}: {},`]
}

/** An `import()` of a file, as the manifest must write it. */
export function importOf(project: Project, file: string): string {
  const path = relative(dirname(project.out), file).replaceAll('\\', '/')
  return `import(${quote(path.startsWith('../') ? path : `./${path}`)})`
}

/**
 * A `LazyModule` literal. Naming the type that it `loads` halves the compiler's work on a long list.
 * `load` is a method, since a bundler that keeps names defines a property on every arrow function.
 */
export function lazyModule(project: Project, file: string, loads?: string): string {
  return `{ file: ${quote(displayPath(project, file))}, load()${loads ? `: ${loads}` : ''} { return ${importOf(project, file)} } }`
}

/** Members that load files, by their names. */
export function lazyMembers(project: Project, files: Map<string, string>): string[] {
  return [...files].map(([name, file]) => `${quote(name)}: ${lazyModule(project, file)},`)
}

/** Members of an interface, with the types of the files' default exports by their names. */
export function typeMembers(project: Project, files: Map<string, string>): string[] {
  return [...files].map(
    ([name, file]) => `${quote(name)}: typeof ${importOf(project, file)}.default`,
  )
}

/** A type that compiles only if every handler of these files' classes fits its `returns`. */
export function returnsCheck(name: string, project: Project, files: Iterable<string>): string[] {
  const checks = [...files].map((file) => `FitsReturns<typeof ${importOf(project, file)}.default>,`)
  return checks.length ? [`export type Checked${name} = [`, ...indent(checks), ']'] : []
}

export const returnsImport = "import type { FitsReturns } from 'dunder/generated'"
