import type { FieldErrors } from '../http/errors.ts'
import { toFieldErrors } from '../http/schema.ts'
import type { Run } from './run.ts'

interface PerField<Data> {
  /** Messages by field. It is empty when all is well. */
  readonly errors: FieldErrors
  /** The top-level fields that passed, whether or not the others did. */
  readonly valid: Partial<Data>
  /** Whether a field, named by its dotted path, and everything inside it passed. */
  readonly isValid: (field: string) => boolean
}

/** What `validate` gives. Testing `ok` narrows `data`. */
export type ValidationResult<Data> = PerField<Data> &
  ({ readonly ok: true; readonly data: Data } | { readonly ok: false; readonly data: undefined })

export class Outcome<Data extends object> implements PerField<Data> {
  readonly ok: boolean
  readonly data: Data | undefined
  readonly errors: FieldErrors
  readonly #run: Run
  readonly #output: Data

  constructor(run: Run, output: Data) {
    this.ok = !run.issues.length
    this.data = this.ok ? output : undefined
    this.errors = toFieldErrors(run.issues, 'input')
    this.#run = run
    this.#output = output
  }

  get valid(): Partial<Data> {
    const passed = Object.entries(this.#output).filter(([field]) => this.isValid(field))
    return Object.fromEntries(passed) as Partial<Data>
  }

  // A getter, so that it still works when taken out by destructuring.
  get isValid(): (field: string) => boolean {
    // An error on a container leaves its contents unchecked, and one on the whole input all of it.
    return (field) =>
      !this.#run.issues.some(({ path }) => {
        const failed = path.map((part) => `${part}.`).join('')
        return failed.startsWith(`${field}.`) || `${field}.`.startsWith(failed)
      })
  }
}
