import { isBuiltin } from 'node:module'

/** From the bottom up. Every folder that is not named here is a feature. */
const layers = [
  ['primitives'],
  ['http'],
  ['match'],
  ['core'],
  ['routing'],
  ['app', 'index.ts'],
  [],
  ['generated', 'runtime', 'serve'],
  ['cli', 'vite'],
]
const features = layers.findIndex((parts) => !parts.length)

const partOf = (path) => path.split('/')[0]
const isOwn = ({ to }) => /\.tsx?$/.test(to)
const show = ({ from, to }) => `${from} imports ${to}`

function layerOf(path) {
  const layer = layers.findIndex((parts) => parts.includes(partOf(path)))
  return layer < 0 ? features : layer
}

function betweenFeatures(imports) {
  return imports
    .filter(isOwn)
    .filter(({ from, to }) => layerOf(from) === features && layerOf(to) === features)
    .filter(({ from, to }) => partOf(from) !== partOf(to))
}

/** One cycle for each edge that closes one, as `a → b → a`. */
function cyclesOf(imports, nameOf) {
  const graph = Map.groupBy(imports, ({ from }) => nameOf(from))
  const done = new Set()
  const visit = (name, trail) => {
    if (trail.includes(name)) return [[...trail.slice(trail.indexOf(name)), name].join(' → ')]
    if (done.has(name)) return []
    const next = new Set(graph.get(name)?.map(({ to }) => nameOf(to)))
    const cycles = [...next].flatMap((to) => visit(to, [...trail, name]))
    done.add(name)
    return cycles
  }
  return [...graph.keys()].flatMap((name) => visit(name, []))
}

/** Each rule takes the imports of src/ and gives what breaks it. */
export const rules = {
  upward: (imports) =>
    imports
      .filter(isOwn)
      .filter(({ from, to }) => layerOf(to) > layerOf(from))
      .map(show),

  pastAnEntryPoint: (imports) =>
    betweenFeatures(imports)
      .filter(({ to }) => to !== `${partOf(to)}/index.ts`)
      .map(show),

  fileCycles: (imports) => cyclesOf(imports.filter(isOwn), (path) => path),

  featureCycles: (imports) => cyclesOf(betweenFeatures(imports), partOf),

  platformModules: (imports) =>
    imports
      .filter(({ to }) => isBuiltin(to) || /^(?:node|bun|cloudflare):|^bun$/.test(to))
      // An app may import every runtime's entry point at once, so even those take types only.
      .filter(({ from, typeOnly }) => !(partOf(from) === 'runtime' && typeOnly))
      .filter(({ from }) => !['cli', 'serve', 'vite'].includes(partOf(from)))
      .map(show),

  // Beyond its types and its documented helpers, only core/hono/ knows Hono.
  honoInsides: (imports) =>
    imports
      .filter(({ to, typeOnly }) => /^hono(?:$|\/(?:router|request|compose))/.test(to) && !typeOnly)
      .filter(({ from }) => !from.startsWith('core/hono/'))
      .map(show),

  // Such an import would load dist/ from the source, and hide from the rules above.
  ownName: (imports) =>
    imports.filter(({ to, typeOnly }) => partOf(to) === 'dunder' && !typeOnly).map(show),
}
