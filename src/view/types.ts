import type { Scope } from '../core/scope-types.ts'

/** Every view's component by its name. `routes.gen.ts` fills it in. */
// biome-ignore lint/suspicious/noEmptyInterface: routes.gen.ts augments it
export interface Views {}

/** `pages/home` for `app/views/pages/home.tsx`; `news:base` for `app/modules/news/views/base.tsx`. */
export type ViewName = keyof Views & string

/** What a view must be given: its component's props. */
export type ViewData<Name> = Name extends ViewName
  ? Views[Name] extends (props: infer Props) => unknown
    ? unknown extends Props
      ? Record<string, never>
      : NonNullable<Props>
    : never
  : never

/** Data may be left out where the view requires none. */
export type ViewArguments<Data> = [Record<never, never>] extends [Data]
  ? [data?: Data, init?: ResponseInit]
  : [data: Data, init?: ResponseInit]

/** A sub-view's children are written between its tags, so they are not asked for in its data. */
export type SubviewProps<Name, Data = WithoutChildren<ViewData<Name>>> = {
  name: Name
  children?: unknown
} & ([Record<never, never>] extends [Data] ? { data?: Data } : { data: Data })

type WithoutChildren<Data> = Data extends unknown ? Omit<Data, 'children'> : never

/** `admin` and `admin/users` for `admin/users/list`; `news:` and `news:menu` for `news:menu/top`. */
export type ViewFolder<Name = ViewName> = Name extends `${infer Module}:${infer Path}`
  ? `${Module}:` | `${Module}:${FoldersOf<Path>}`
  : FoldersOf<Name>

type FoldersOf<Path> = Path extends `${infer Head}/${infer Rest}`
  ? Head | `${Head}/${FoldersOf<Rest>}`
  : never

export type PrefixOf<Folder extends string> = Folder extends `${string}:` ? Folder : `${Folder}/`

export type NamesAfter<
  Prefix extends string,
  Name = ViewName,
> = Name extends `${Prefix}${infer Rest}` ? Rest : never

/** What a view's file exports. */
export interface ViewModule {
  default: (data: object) => unknown
  toJson?: (data: object, scope: Scope) => unknown
}
