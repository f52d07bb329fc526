// What a rule tells the compiler. A field's type is worked out from the union of its rules' traits.

export interface Is<Kind> {
  kind: Kind
}
export interface Has<
  Flag extends 'required' | 'present' | 'filled' | 'nullable' | 'string' | 'measured',
> {
  flag: Flag
}
export interface OneOf<Values> {
  oneOf: Values
}
export interface Default<Value> {
  default: Value
}
/** A default in a string, which takes the type of its field. */
export interface WrittenDefault<Text> {
  writtenDefault: Text
}
export interface Fields<Rules> {
  fields: Rules
}
export interface Items<Rules> {
  items: Rules
}
export interface Schema<In, Out> {
  input: In
  output: Out
}
/** A rule in a string that is unknown, or has arguments that cannot be right. */
export interface Mistake<Written> {
  mistake: Written
}
