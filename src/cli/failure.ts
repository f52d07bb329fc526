/** A mistake of the user's, reported as its message alone. */
export class Failure extends Error {
  /** 1 for a mistake in the project, 2 for one on the command line. */
  readonly exitCode: 1 | 2

  constructor(message: string, exitCode: 1 | 2 = 1) {
    super(message)
    this.exitCode = exitCode
  }
}
