import { Failure } from '../failure.ts'

/** Runs work that writes at a path the user chose, and reports the system's refusal as their mistake. */
export function explainFileErrors<Result>(path: string, work: () => Result): Result {
  try {
    return work()
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error
    throw new Failure(`Cannot write ${path}. ${error.message}`)
  }
}
