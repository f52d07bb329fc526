import { BadRequestError, type HttpErrorOptions } from '../http/errors.ts'

/**
 * A mistake on the command line. Its message and the command's usage go to stderr, and the exit code is 2.
 *
 * @example
 * if (options.from > options.to) throw new UsageError('--from must not be after --to')
 */
export class UsageError extends BadRequestError {
  constructor(message: string, options?: Pick<HttpErrorOptions, 'code' | 'cause'>) {
    super(message, { code: 'usage_invalid', ...options })
  }
}
