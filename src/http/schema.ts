import type { FieldErrors } from './errors.ts'

/** The part of Standard Schema v1 (standardschema.dev) that Dunder uses. */
export interface StandardSchema<In = unknown, Out = In> {
  readonly '~standard': {
    readonly version: 1
    readonly vendor: string
    readonly validate: (
      value: unknown,
      options?: { readonly libraryOptions?: Record<string, unknown> | undefined },
    ) => SchemaResult<Out> | Promise<SchemaResult<Out>>
    readonly types?: { readonly input: In; readonly output: Out } | undefined
  }
}

export type SchemaResult<Out> =
  { readonly value: Out; readonly issues?: undefined } | { readonly issues: readonly SchemaIssue[] }

export interface SchemaIssue {
  readonly message: string
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined
}

export type SchemaInput<Schema> = Schema extends StandardSchema<infer In, unknown> ? In : never
export type SchemaOutput<Schema> = Schema extends StandardSchema<unknown, infer Out> ? Out : never

/** A huge list of bad items must not become a huge answer. */
const maxIssues = 200

/** Files issues under their fields' dotted paths. An issue with no path goes under `whole`. */
export function toFieldErrors(
  issues: readonly SchemaIssue[],
  whole: string,
  // The names may be the client's, so there is no prototype for them to meet.
  errors: FieldErrors = Object.create(null),
): FieldErrors {
  for (const { path = [], message } of issues.slice(0, maxIssues)) {
    const keys = path.map((part) => String(typeof part === 'object' ? part.key : part))
    const field = keys.join('.') || whole
    errors[field] ??= []
    errors[field].push(message)
  }
  return errors
}
