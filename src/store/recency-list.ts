export interface Linked<Item> {
  older: Item | undefined
  newer: Item | undefined
  readonly bytes: number
}

/**
 * Items from the least to the most recently used. A `Map` keeps that order too, but finding its
 * first key takes longer with each one that has been deleted.
 */
export class RecencyList<Item extends Linked<Item>> {
  oldest: Item | undefined
  size = 0
  bytes = 0
  #newest: Item | undefined

  append(item: Item): void {
    item.older = this.#newest
    item.newer = undefined
    if (this.#newest) this.#newest.newer = item
    else this.oldest = item
    this.#newest = item
    this.size++
    this.bytes += item.bytes
  }

  remove({ older, newer, bytes }: Item): void {
    if (older) older.newer = newer
    else this.oldest = newer
    if (newer) newer.older = older
    else this.#newest = older
    this.size--
    this.bytes -= bytes
  }
}
