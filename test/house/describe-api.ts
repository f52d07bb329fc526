import { nodesOf, parseFile, resolveFrom } from './modules.ts'

/**
 * The public API as text, from declaration files by their paths: each entry point's exports, then
 * every declaration that those reach. File names, comments and private members are left out, and
 * all is sorted, so that only what a user could notice changes it.
 */
export function describeApi(files, entryPoints) {
  const modules = new Map(
    Object.entries(files).map(([path, text]) => [path, readModule(path, text)]),
  )
  const reached = new Map()

  /** Every name that a file exports, with where it comes from. */
  const exportsOf = (path) => {
    const { exported, stars } = modules.get(path)
    return new Map([...stars.flatMap((star) => [...exportsOf(star)]), ...exported])
  }

  const reachLocal = (path, name) => {
    const { imported, declared } = modules.get(path)
    if (imported.has(name)) return reach(imported.get(name))
    if (declared.has(name)) reachDeclaration(path, name, declared.get(name))
    return name
  }

  /** Takes in what a link leads to, and gives the name that it has there. */
  const reach = ({ path, name, isLocal }) => {
    if (isLocal) return reachLocal(path, name)
    if (!modules.has(path)) {
      reached.set(`${path} ${name}`, { name: '', text: `import { ${name} } from '${path}';` })
      return name
    }
    if (name === '*') return `{ ${listExports(path).join(', ')} }`
    return reach(exportsOf(path).get(name))
  }

  /** `nodes` are the statements of one name, kept together because overloads have an order. */
  const reachDeclaration = (path, name, nodes) => {
    if (reached.has(nodes)) return
    const text = nodes.map((node) => print(node, modules.get(path))).join('\n')
    reached.set(nodes, { name, text })
    for (const inner of nodes.flatMap((node) => [...nodesOf(node, isPrivate)])) {
      const used = usedName(inner)
      if (used) reachLocal(path, used)
      const target = inner.type === 'TSImportType' && declarationFile(path, inner.argument.value)
      if (modules.has(target)) reach({ path: target, name: firstName(inner.qualifier) ?? '*' })
    }
  }

  const listExports = (path) =>
    [...exportsOf(path)]
      .sort(([a], [b]) => compare(a, b))
      .map(([name, link]) => {
        const origin = reach(link)
        return `${link.typeOnly ? 'type ' : ''}${name}${origin === name ? '' : ` = ${origin}`}`
      })

  const sections = entryPoints.map(([specifier, file]) =>
    [`# ${specifier}\n`, ...listExports(`${file}.d.ts`)].join('\n'),
  )
  for (const [path, { augmentations }] of modules) {
    for (const node of augmentations) reachDeclaration(path, '~', [node])
  }
  const declarations = [...reached.values()]
    .sort((a, b) => compare(a.name, b.name) || compare(a.text, b.text))
    .map(({ text }) => text)
  return `${[...sections, `# Declarations\n\n${declarations.join('\n')}`].join('\n\n')}\n`
}

const compare = (a, b) => Number(a > b) - Number(a < b)

const declarationFile = (path, specifier) =>
  specifier.startsWith('.') ? resolveFrom(path, specifier).replace(/\.\w+$/, '.d.ts') : specifier

const plugs = ['directBody', 'injectInto', 'layerHooks', 'respond', 'spellPath']

// A name that starts with ~ is for Dunder's own modules, except the one of Standard Schema.
// So are the symbols by which features plug into the core: no entry point exports them.
// A private constructor stays: it is what keeps users from calling `new`.
const isPrivate = (node) =>
  node.key?.type === 'PrivateName' ||
  (node.computed && plugs.includes(node.key?.name)) ||
  /^~(?!standard$)/.test(node.key?.value) ||
  (node.accessibility === 'private' && node.kind !== 'constructor')

const firstName = (node) => node && (node.name ?? firstName(node.left ?? node.object))

/** The name in scope that a node of a declaration refers to, if any. */
function usedName(node) {
  const key = node.computed ? node.key : undefined
  return firstName(node.typeName ?? node.exprName ?? node.superClass ?? node.expression ?? key)
}

function readModule(path, text) {
  const { program, comments } = parseFile(path, text)
  const [imported, exported, declared] = [new Map(), new Map(), new Map()]
  const [stars, augmentations] = [[], []]
  for (const statement of program.body) {
    const from = statement.source && declarationFile(path, statement.source.value)
    if (statement.type === 'ExportAllDeclaration') stars.push(from)
    for (const specifier of statement.specifiers ?? []) {
      const typeOnly = [statement.exportKind, specifier.exportKind].includes('type')
      const link = { path: from ?? path, name: nameAtSource(specifier), isLocal: !from, typeOnly }
      if (specifier.exported) exported.set(specifier.exported.name, link)
      else imported.set(specifier.local.name, link)
    }
    const node = statement.declaration ?? statement
    if (node.kind === 'global' || node.id?.type === 'StringLiteral') augmentations.push(node)
    for (const { id } of node.declarations ?? [node]) {
      if (!id?.name) continue
      declared.set(id.name, [...(declared.get(id.name) ?? []), node])
      if (node !== statement) exported.set(id.name, { path, name: id.name, isLocal: true })
    }
  }
  return { text, comments, imported, exported, declared, stars, augmentations }
}

function nameAtSource({ type, imported, local }) {
  if (type.endsWith('NamespaceSpecifier')) return '*'
  return type === 'ImportDefaultSpecifier' ? 'default' : (imported ?? local).name
}

function print(node, { text, comments }) {
  const hidden = [...comments, ...[...nodesOf(node)].filter(isPrivate)]
  const characters = text.slice(node.start, node.end).split('')
  for (const { start, end } of hidden) {
    if (start >= node.start) characters.fill('', start - node.start, end - node.start)
  }
  return characters
    .join('')
    .replace(/^declare |import\(["']\.[^)]*\)\./g, '')
    .replace(/\s+\n/g, '\n')
}
