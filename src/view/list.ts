/** One page of a list: the data of a list view, which may have more beside it. */
export interface ListData<Item> {
  items: readonly Item[]
  /** Counted from 1, the default. */
  page?: number | undefined
  /** 25 by default. */
  perPage?: number | undefined
  /** How many items all the pages hold; by default, as many as this one. */
  total?: number | undefined
}

/** What `?api=1` and `?ajax=1` get from a list view. */
export interface ListJson<Item> {
  status: true
  items: Item[]
  items_per_page: number
  current_page: number
  total_items: number
}

/**
 * Makes the `toJson` of a list view. `shape` picks what is shown of each item.
 *
 * @example
 * export const toJson = listJson(({ id, name }: User) => ({ id, name }))
 */
export function listJson<Item, Shown = Item>(
  shape?: (item: Item) => Shown,
): (data: ListData<Item>) => ListJson<Shown> {
  return ({ items, page = 1, perPage = 25, total }) => {
    if (!Array.isArray(items)) throw new TypeError("A list view's data must have an array, items")
    return {
      status: true,
      items: shape ? items.map((item) => shape(item)) : [...items],
      items_per_page: perPage,
      current_page: page,
      total_items: total ?? items.length,
    }
  }
}
