import type { ManifestNode } from '../../core/manifest-node.ts'
import { TableNode } from '../../match/table.ts'
import { Place } from './place.ts'

/** The table of the route files. A node gets its children when a request first reaches it. */
export function fileTable(source: ManifestNode, above?: TableNode<Place>): TableNode<Place> {
  const place = new Place(source, above?.value)
  const node = new TableNode<Place>(above ? `${above.pattern}/${source.name}` : '', place)
  node.takesRest = place.wildcard?.takesRest ?? false
  node.expand = () => {
    node.expand = undefined
    for (const each of source.children ?? []) {
      const child = fileTable(each, node)
      if (child.value.wildcard) node.addWildcard(child)
      else node.addNamed(each.name, child)
    }
  }
  return node
}
