import type { Candidate } from './candidate.ts'
import type { Group } from './group.ts'

/** What a node of the declared routes' table holds. */
export interface Slot {
  /** The routes whose path can end here, by method, in the order they are tried. */
  candidates?: Map<string, Candidate[]>
  /** Fills in the node, for one that stands for routes not yet declared. */
  load?: (() => Promise<void>) | undefined
  /** At the root of a loaded table: what was declared there. */
  loaded?: { group: Group; list: Candidate[]; isWhole: boolean }
}
