import { encodeName } from './spelling.ts'

const mostToCompare = 3

/**
 * One position in a route table. A table is a tree with a node for each segment; every way of
 * declaring routes builds one, and one matcher walks them all.
 */
export class TableNode<Value> {
  /** The position in the developer's words, such as `/companies/__`. */
  readonly pattern: string
  /** For a named node, the one way to write its segment in a URL. */
  spelling = ''
  /** Children that take one name, by each key that leads to them. They are tried first. */
  named: Map<string, TableNode<Value>> | undefined
  /** The same children by their spelling. */
  spelled: Map<string, TableNode<Value>> | undefined
  /** The same children again, if there are so few that comparing with each beats a look-up. */
  few: readonly TableNode<Value>[] = []
  /** Children that capture what they take, in the order they are tried. */
  wildcards: TableNode<Value>[] | undefined
  /** Whether this wildcard takes all that is left of the path rather than one segment. */
  takesRest = false
  /** Further tables that start at this same position. They are tried last. */
  fallbacks: TableNode<Value>[] | undefined
  /** Adds the children when a request first gets here, so a large table costs nothing at start. */
  expand: (() => void) | undefined
  value: Value

  constructor(pattern: string, value: Value) {
    this.pattern = pattern
    this.value = value
  }

  addNamed(name: string, child: TableNode<Value>): void {
    child.spelling = encodeName(name)
    this.spelled ??= new Map()
    this.spelled.set(child.spelling, child)
    this.few = this.spelled.size <= mostToCompare ? [...this.spelled.values()] : []
    this.named ??= new Map()
    this.named.set(name, child)
  }

  addWildcard(child: TableNode<Value>): void {
    this.wildcards ??= []
    this.wildcards.push(child)
  }
}
