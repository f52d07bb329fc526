import type { Pattern } from '../../match/patterns/parse.ts'
import { digitSpellings, foldSpelling } from '../../match/spelling.ts'
import { TableNode } from '../../match/table.ts'
import { byMethod, type Candidate } from './candidate.ts'
import { actionPlace } from './current-action.ts'
import type { Slot } from './slot.ts'

type Node = TableNode<Slot>

/** The routes that end at a node: with all their segments, or by leaving optional ones out. */
interface Ends {
  exact: Candidate[]
  shortened: Candidate[]
}

/**
 * Grows a table from routes. Its shape knows only names and wildcards, so a name beats a wildcard at
 * each segment. What a wildcard must match is checked at the end, in the order of declaration.
 */
export class TableBuilder {
  readonly #root: Node
  readonly #prefix: string
  readonly #skipped: number
  readonly #ends = new Map<Node, Ends>()
  readonly #namedAfterCode: [parent: Node, name: string][] = []

  /** The root stands at the path `prefix`, which is `skipped` segments into every pattern. */
  constructor(root: Node, prefix: string, skipped: number) {
    this.#root = root
    this.#prefix = prefix
    this.#skipped = skipped
  }

  add(candidate: Candidate): void {
    const { pattern, options } = candidate.declaration
    const { required, segments } = pattern
    for (let length = Math.max(required, this.#skipped); length < segments.length; length++) {
      this.#endsAt(this.nodeAt(pattern, length)).shortened.push(candidate)
    }
    this.#endsAt(this.nodeAt(pattern)).exact.push(candidate)
    const { position } = options[actionPlace] ?? {}
    if (position) this.addDigitSpellings(pattern, position.end)
  }

  /** Lets the names from `start` on, which come from classes and methods, have a hyphen before a digit. */
  addDigitSpellings(pattern: Pattern, start: number): void {
    for (const [at, name] of pattern.segments.entries()) {
      if (at >= start && typeof name === 'string')
        this.#namedAfterCode.push([this.nodeAt(pattern, at), name])
    }
  }

  /** The node that a pattern, or its first segments, lead to. It is made if need be. */
  nodeAt({ segments }: Pattern, length = segments.length): Node {
    let node = this.#root
    for (const segment of segments.slice(this.#skipped, length)) {
      node =
        typeof segment === 'string'
          ? this.#named(node, segment)
          : this.#wildcard(node, segment.takesRest)
    }
    return node
  }

  pathTo(node: Node): string {
    return node === this.#root ? this.#prefix : node.pattern
  }

  /** Gives each node its candidates, once every route is in. */
  finish(): void {
    this.#settle(this.#root, [])
    for (const [{ named }, name] of this.#namedAfterCode) {
      const free = digitSpellings(name).filter((spelling) => !named?.has(spelling))
      for (const spelling of free) named?.set(spelling, named.get(name) as Node)
    }
  }

  /** `rivals` take the rest of the path from above, and compete with routes that get here by single wildcards. */
  #settle(node: Node, rivals: Candidate[]): void {
    const { exact, shortened } = this.#endsAt(node)
    const own = [...exact, ...shortened]
    if (own.length) node.value.candidates = byMethod(inTurn(own, rivals))

    for (const [name, child] of [...(node.named ?? [])]) {
      this.#settle(child, [])
      if (!node.named?.has(foldSpelling(name))) node.named?.set(foldSpelling(name), child)
    }
    const rest = node.wildcards?.find(({ takesRest }) => takesRest)
    const takingRest = rest ? this.#endsAt(rest).exact : []
    for (const child of node.wildcards ?? []) {
      this.#settle(child, child === rest ? rivals : [...rivals, ...takingRest])
    }
  }

  #named(parent: Node, name: string): Node {
    const existing = parent.named?.get(name)
    if (existing) return existing
    const child: Node = new TableNode(`${this.pathTo(parent)}/${name}`, {})
    parent.addNamed(name, child)
    return child
  }

  #wildcard(parent: Node, takesRest: boolean): Node {
    const existing = parent.wildcards?.find((child) => child.takesRest === takesRest)
    if (existing) return existing
    const child: Node = new TableNode(`${this.pathTo(parent)}/${takesRest ? '**' : '*'}`, {})
    child.takesRest = takesRest
    parent.addWildcard(child)
    parent.wildcards?.sort((a, b) => Number(a.takesRest) - Number(b.takesRest))
    return child
  }

  #endsAt(node: Node): Ends {
    const ends = this.#ends.get(node) ?? { exact: [], shortened: [] }
    this.#ends.set(node, ends)
    return ends
  }
}

/** A node's own routes, and among them the rivals that were declared before any. */
function inTurn(own: Candidate[], rivals: Candidate[]): Candidate[] {
  if (!rivals.length) return own
  const earlier = rivals.filter((rival) => own.some(({ order }) => rival.order < order))
  return [...own, ...earlier].sort((a, b) => a.order - b.order)
}
