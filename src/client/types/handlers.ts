// Finds the function that answers a route, and the rules for its input.

import type { Empty } from '../../core/scope-types.ts'
import type { Controllers } from '../../routing/declared/router-types.ts'

export type Get<Owner, Key, Otherwise = Empty> = Key extends keyof Owner ? Owner[Key] : Otherwise

/** A method of a class, and its entry in `static input`. */
export interface MethodEndpoint<Class, Name> {
  rules: Get<Get<Class, 'input'>, Name>
  handler: Get<Get<Class, 'prototype'>, Name, unknown>
}

/** HEAD is answered by GET's handler where it has none of its own. */
export type Answering<Wanted> = Wanted extends 'head' ? 'head' | 'get' : Wanted

type TargetEndpoint<Target> = Target extends `${infer Name}::${infer Method}`
  ? MethodEndpoint<Get<Controllers, Name>, Method>
  : Target extends `${infer Name}@${infer Method}`
    ? MethodEndpoint<Get<Controllers, Name>, Method>
    : Target extends readonly [infer Class, infer Method]
      ? MethodEndpoint<Class, Method>
      : { rules: Empty; handler: Target }

/** A declared route's options go over the `static input` of the method it names. */
export interface DeclaredEndpoint<Options, Target> {
  rules: Omit<TargetEndpoint<Target>['rules'], keyof Options> & Options
  handler: TargetEndpoint<Target>['handler']
}
