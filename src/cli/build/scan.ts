import { statSync } from 'node:fs'
import { kebabCase } from '../../match/spelling.ts'
import { Failure } from '../failure.ts'
import { displayPath, type Project } from '../project.ts'
import { type Entry, readFolder, sourceExtension } from './files.ts'

/** One position in the URL tree, with every file that claims it. Files are absolute paths. */
export interface RouteNode {
  /** The segment as a path literal spells it. */
  name: string
  /** The path literal. */
  path: string
  /** The first file or folder that brought it about. */
  origin: string
  controllers: string[]
  errors: string[]
  /** Files of declared routes with this prefix. */
  groups: string[]
  children: Map<string, RouteNode>
  /** The sibling `__` that takes every segment before this one can. */
  hiddenBy?: RouteNode
}

export interface RouteTree {
  root: RouteNode
  /** `routes/cli.routes.ts`, if there is one. */
  commands: string[]
}

/** Reads the routes folder's names into a tree. It judges nothing and opens no file. */
export function scanRoutes(project: Project): RouteTree {
  if (!statSync(project.routes, { throwIfNoEntry: false })?.isDirectory()) {
    const folder = displayPath(project, project.routes)
    throw new Failure(`There is no folder ${folder}. Create it, or name another with --routes.`)
  }
  const tree: RouteTree = { root: createNode('', '/', project.routes), commands: [] }
  scanFolder(project.routes, tree.root, tree)
  return tree
}

function scanFolder(folder: string, node: RouteNode, tree: RouteTree): void {
  for (const entry of readFolder(folder)) {
    const { name, path } = entry
    const stem = name.replace(sourceExtension, '')
    const group = /^(.+)\.routes(?:\.json)?$/.exec(stem)?.[1]
    if (entry.isFolder) {
      if (!isPrivate(name)) scanFolder(path, childOf(node, name, entry), tree)
    } else if (stem === name && !name.endsWith('.routes.json')) continue
    else if (stem === '_error') node.errors.push(path)
    else if (isPrivate(stem)) continue
    else if (group === 'cli' && node === tree.root) tree.commands.push(path)
    else if (group === 'index' || (group === 'web' && node === tree.root)) node.groups.push(path)
    else if (group) childOf(node, group, entry).groups.push(path)
    else if (kebabCase(stem) === 'index') node.controllers.push(path)
    else childOf(node, stem, entry).controllers.push(path)
  }
  for (const child of node.children.values()) {
    if (!filesOf(child).length) node.children.delete(child.name)
  }
}

function isPrivate(name: string): boolean {
  return /^_(?!_)|^__.+__$/.test(name)
}

function childOf(parent: RouteNode, spelled: string, entry: Entry): RouteNode {
  const name = spelled.startsWith('__') ? spelled.normalize() : kebabCase(spelled)
  const path = `${parent.path.replace(/\/$/, '')}/${name}`
  const child = parent.children.get(name) ?? createNode(name, path, entry.path)
  parent.children.set(name, child)
  return child
}

function createNode(name: string, path: string, origin: string): RouteNode {
  return { name, path, origin, controllers: [], errors: [], groups: [], children: new Map() }
}

export function isWildcard({ name }: RouteNode): boolean {
  return name.startsWith('__')
}

/** The parameter that a wildcard fills; empty for a bare `__` and for a named node. */
export function paramOf(node: RouteNode): string {
  return isWildcard(node) ? node.name.replace(/^__(?:\.\.\.)?/, '') : ''
}

/** Every node at and below one, each with its ancestors from the root down. */
export function* walk(
  node: RouteNode,
  above: RouteNode[] = [],
): Generator<[RouteNode, RouteNode[]]> {
  yield [node, above]
  for (const child of node.children.values()) yield* walk(child, [...above, node])
}

export function filesOf(node: RouteNode): string[] {
  return [...walk(node)].flatMap(([{ controllers, errors, groups }]) => [
    ...controllers,
    ...errors,
    ...groups,
  ])
}
