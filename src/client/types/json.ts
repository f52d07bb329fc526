// What is left of a type after `JSON.stringify` and `JSON.parse`.

// biome-ignore lint/complexity/noBannedTypes: classes and functions alike
type Unwritten = undefined | symbol | Function

type Opaque =
  ReadonlyMap<unknown, unknown> | ReadonlySet<unknown> | RegExp | Blob | Promise<unknown>

export type Json<Value> = unknown extends Value
  ? Value
  : Value extends string | number | boolean | null
    ? Value
    : Value extends { toJSON(): infer Written }
      ? Json<Written>
      : Value extends Unwritten | bigint
        ? never
        : Value extends readonly unknown[]
          ? JsonList<Value>
          : Value extends Opaque
            ? Record<string, never>
            : JsonObject<Value>

type Item<Value> = unknown extends Value ? Value : Value extends Unwritten ? null : Json<Value>

// Mapping over a plain array is done at once, and would never end for a type that holds itself.
type JsonList<List extends readonly unknown[]> = List extends readonly [unknown, ...unknown[]]
  ? { -readonly [Index in keyof List]: Item<List[Index]> }
  : Item<List[number]>[]

type Presence<Key, Value> = Key extends symbol
  ? 'never'
  : unknown extends Value
    ? 'always'
    : [Extract<Value, Unwritten>] extends [never]
      ? 'always'
      : [Exclude<Value, undefined>] extends [never]
        ? 'sometimes'
        : [Value] extends [Unwritten]
          ? 'never'
          : 'sometimes'

type When<Owner, Key extends keyof Owner, Wanted> =
  Presence<Key, Owner[Key]> extends Wanted ? Key : never

type JsonObject<Value> = Flatten<
  { -readonly [Key in keyof Value as When<Value, Key, 'always'>]: Json<Value[Key]> } & {
    -readonly [Key in keyof Value as When<Value, Key, 'sometimes'>]?: Json<Value[Key]>
  }
>

export type Flatten<Joined> = { [Key in keyof Joined]: Joined[Key] } & {}
