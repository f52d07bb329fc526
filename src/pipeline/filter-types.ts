import type { CastTypes } from './casts.ts'

/**
 * An immutable test of items, callable as a predicate. Predicates join from left to right.
 * `Value` is an item once transformed, and `Kept` what the predicates have narrowed that to.
 */
export interface Filter<Item, Value = Item, Kept = Value> {
  (item: Item): boolean
  /** Passes what has passed so far and also meets `predicate`. */
  and<Narrow extends Kept>(predicate: (value: Kept) => value is Narrow): Filter<Item, Value, Narrow>
  and(predicate: (value: Kept) => boolean): Filter<Item, Value, Kept>
  /** Passes what has passed so far, and whatever else meets `predicate`. */
  or(predicate: (value: Value) => boolean): Filter<Item, Value>
  /** The opposite filter. An item that cannot be cast fails both. */
  not(): Filter<Item, Value>
  /** The items that pass, as transformed. */
  select(items: Iterable<Item>): Kept[]
  /** The items that pass, as transformed, and those that do not, as they came. */
  partition(items: Iterable<Item>): { kept: Kept[]; rejected: Item[] }
}

/** A filter with no predicate yet, which can still change what its predicates will see. */
export interface OpenFilter<Item, Value = Item> extends Filter<Item, Value> {
  transform<Result>(change: (value: Value) => Result): OpenFilter<Item, Result>
  /** Casts the value, and rejects an item that cannot be cast. */
  as<Name extends keyof CastTypes>(type: Name): OpenFilter<Item, CastTypes[Name]>
}

/** Builds a named filter from an empty one, or just returns one that was built elsewhere. */
type Definition<Item> = (empty: OpenFilter<Item>) => Filter<Item>

type Signed<Name extends string, Not extends string> = Name | `${Not}${Name}`

/** An immutable set of named filters. A name that starts with `Not` stands for the opposite filter. */
export interface Filters<Item, Name extends string = never, Not extends string = '!'> {
  define<Added extends string>(
    name: Added,
    definition: Definition<Item>,
  ): Filters<Item, Name | Added, Not>
  define<Added extends string>(
    definitions: Record<Added, Definition<Item>>,
  ): Filters<Item, Name | Added, Not>
  /** Replaces a filter with what `extension` makes of it. */
  extend(name: Name, extension: (defined: Filter<Item>) => Filter<Item>): this
  /** Sets the prefix that negates a name, in place of `!`. */
  negateWith<Prefix extends string>(prefix: Prefix): Filters<Item, Name, Prefix>
  /** Whether `get` knows a name, such as one that a client sent. */
  has(name: string): name is Signed<Name, Not>
  get(name: Signed<Name, Not>): Filter<Item>
  /** Passes what passes every one. Each sees the item as the one before transformed it. */
  all(...names: Signed<Name, Not>[]): Filter<Item>
  /** Passes what passes at least one, as the first of those transformed it. */
  any(...names: Signed<Name, Not>[]): Filter<Item>
}
