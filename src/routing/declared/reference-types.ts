export type AnyClass = new (...args: never) => object

type MethodAmong<Instance, Name> = Name extends string & keyof Instance
  ? // biome-ignore lint/complexity/noBannedTypes: a signature would make TypeScript infer every result
    Instance[Name] extends Function
    ? Name
    : never
  : never

/** Each `'Class::method'` and `'Class@method'` of the classes, but for what `Base` gives them. */
export type ReferenceTo<Classes, Base> = {
  [Name in keyof Classes & string]: Classes[Name] extends { prototype: infer Instance }
    ? `${Name}${'::' | '@'}${MethodAmong<Instance, Exclude<keyof Instance, keyof Base>>}`
    : never
}[keyof Classes & string]
