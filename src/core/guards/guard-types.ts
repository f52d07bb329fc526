// How the values that guards add are carried in types.
import type { Empty } from '../scope-types.ts'

/**
 * What `guard()` returns. Without arguments it stands for any guard. `Values` is what it and the
 * guards that it needs add to the context, and `At` is the paths whose `enter()` they wait for.
 */
export type Guard<Name extends string = never, Values = Empty, At = never> = {
  readonly name: string
  readonly isGuard: true
} & {
  // Optional and under its own name, so that a subclass may list other guards than its base.
  readonly [Key in Name as `type of ${Key}`]?: { values: Values; at: At }
}

type Facts<Each> = Each extends unknown
  ? NonNullable<Each[keyof Each & `type of ${string}`]>
  : never

type AllOf<Fact> = (
  Fact extends { values: infer Values }
    ? (values: Values) => void
    : never
) extends (values: infer All) => void
  ? All
  : unknown

/** What a union of guards adds to the context. */
export type ValuesOf<Guards> = AllOf<Facts<Guards>>

/** The paths that a union of guards waits for. */
export type PathsOf<Guards> =
  Facts<Guards> extends infer Fact ? (Fact extends { at: infer At } ? At : never) : never

/** The guards that a class or a method's rules list, as a union. */
export type GuardsIn<Owner> = 'guards' extends keyof Owner
  ? Owner['guards'] extends readonly (infer Each)[]
    ? Each
    : never
  : never

/** Those of the guards that run before the `enter()` of the file at `Path`. */
export type RunningBefore<Guards, Path> = Guards extends unknown
  ? [Exclude<PathsOf<Guards>, AncestorsOf<Path>>] extends [never]
    ? Guards
    : never
  : never

/** The others, which wait for that `enter()` or for one further down. */
export type RunningAfter<Guards, Path> = Guards extends unknown
  ? [RunningBefore<Guards, Path>] extends [never]
    ? Guards
    : never
  : never

type AncestorsOf<Path, Above extends string = ''> = Path extends '/'
  ? never
  : Path extends `/${infer Head}/${infer Rest}`
    ? `${Above}/${Head}` | AncestorsOf<`/${Rest}`, `${Above}/${Head}`>
    : '/'
