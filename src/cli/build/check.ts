import { relative, sep } from 'node:path'
import type { Class } from '@babel/types'
import { displayPath, type Project } from '../project.ts'
import { defaultClassOf, pathLiteral, verbFields } from './default-class.ts'
import { filesOf, isWildcard, paramOf, type RouteNode, walk } from './scan.ts'
import { parseFile } from './syntax.ts'

/** What is wrong with a project. Each message names the files and the remedy. */
interface Report {
  errors: string[]
  warnings: string[]
}

interface Subject {
  node: RouteNode
  above: RouteNode[]
  /** Its controller, if it has one that is written in the file. */
  Class: Class | undefined
  project: Project
  show: (...files: string[]) => string
}

/** Finds the mistakes in a tree, and marks the nodes that a `__` hides. */
export function checkRoutes(root: RouteNode, project: Project): Report {
  const show = (...files: string[]): string =>
    files.map((file) => displayPath(project, file)).join(' and ')
  const report: Report = { errors: [], warnings: [] }
  for (const [node, above] of walk(root)) {
    const [file] = node.controllers
    const Class = file ? defaultClassOf(parseFile(file)) : undefined
    const subject = { node, above, Class, project, show }
    report.errors.push(...checks.flatMap((check) => check(subject) || []))
    report.warnings.push(...unansweredVerbs(subject))
    if (project.precedence === 'wildcard') report.warnings.push(...hideSiblings(subject))
  }
  return report
}

const checks: ((subject: Subject) => string | false | undefined)[] = [
  ({ node, show }) =>
    node.controllers.length > 1 &&
    `${show(...node.controllers)} both answer ${node.path}.\nKeep one of them.`,

  ({ node, show }) =>
    node.errors.length > 1 &&
    `${show(...node.errors)} both handle the errors of ${node.path}.\nKeep one of them.`,

  ({ node, show }) => {
    const wildcards = [...node.children.values()].filter(isWildcard).map(({ origin }) => origin)
    return (
      wildcards.length > 1 &&
      `${show(...wildcards)} are two wildcards at one level.\nGive them one name, or move one.`
    )
  },

  ({ node, show }) => {
    const below = node.name.startsWith('__...') && [
      ...node.groups,
      ...[...node.children.values()].flatMap(filesOf),
    ]
    return (
      below &&
      below.length > 0 &&
      `${show(...below)} can never match: the catch-all ${node.path} takes the rest of the path.\nMove it out, or use __ for one segment.`
    )
  },

  ({ node, show }) =>
    !/^(?:\p{L}[\p{L}\p{N}_]*)?$/u.test(paramOf(node)) &&
    `${show(node.origin)} gives a parameter the name "${paramOf(node)}".\nUse a letter and then letters, digits or underscores, as in __slug or __...path.`,

  ({ node, above, show }) => {
    const twin = above.find((ancestor) => paramOf(node) && paramOf(ancestor) === paramOf(node))
    return (
      twin && `${show(twin.origin, node.origin)} both fill params.${paramOf(node)}.\nRename one.`
    )
  },

  // Deno reads an import's path as a URL and bundlers do not, so no spelling of these suits both.
  ({ node, project, show }) => {
    const files = [...node.controllers, ...node.errors, ...node.groups].filter((file) =>
      relative(project.routes, file)
        .split(sep)
        .some((name) => /[%?#\\\p{Cc}]/u.test(name)),
    )
    return (
      files.length > 0 &&
      `${show(...files)} cannot be imported on every runtime.\nRename it without % ? # \\ or control characters.`
    )
  },

  ({ node, Class, show }) => {
    const literal = Class && pathLiteral(Class)
    return (
      // A base class may take a type argument that is no path.
      literal?.startsWith('/') &&
      literal !== node.path &&
      `${show(...node.controllers)} says it is at '${literal}', but its place is '${node.path}'.\nChange the path literal, or move the file.`
    )
  },
]

function unansweredVerbs({ node, Class, show }: Subject): string[] {
  return (Class ? verbFields(Class) : []).map(
    (name) =>
      `${show(...node.controllers)} has ${name} as a field, which answers no request.\nWrite it as a method: ${name}() { … }`,
  )
}

function hideSiblings({ node, show }: Subject): string[] {
  const children = [...node.children.values()]
  const wildcard = children.find((child) => isWildcard(child) && controllersOf(child).length)
  if (!wildcard) return []
  const taker = show(wildcard.controllers[0] ?? wildcard.origin)
  return children
    .filter((child) => !isWildcard(child))
    .flatMap((child) => {
      child.hiddenBy = wildcard
      return controllersOf(child).map(
        (file) =>
          `${show(file)} can never match: ${taker} takes every segment.\nMove it, or build with --precedence static.`,
      )
    })
}

function controllersOf(node: RouteNode): string[] {
  return [...walk(node)].flatMap(([{ controllers }]) => controllers)
}
