/** What an {@link HttpError} can carry beside its status and message. */
export interface HttpErrorOptions {
  /** A stable name for programs to switch on. Defaults to the status's, such as `not_found`. */
  code?: string
  /** Sent with the response, also when an error handler writes the body. */
  headers?: Record<string, string>
  /** Further members of the problem document. The client sees them. */
  members?: Record<string, unknown>
  /** For the log. The client sees it only with `debug: true`. */
  cause?: unknown
}

// Default codes are made from these, so adding one would change what clients are sent.
const titles: Record<number, string> = {
  400: 'Bad Request',
  401: 'Unauthorized',
  402: 'Payment Required',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  409: 'Conflict',
  410: 'Gone',
  412: 'Precondition Failed',
  413: 'Content Too Large',
  415: 'Unsupported Media Type',
  416: 'Range Not Satisfiable',
  422: 'Unprocessable Content',
  429: 'Too Many Requests',
  500: 'Internal Server Error',
  502: 'Bad Gateway',
  503: 'Service Unavailable',
  504: 'Gateway Timeout',
}

/**
 * A refusal. Throw it from anywhere in a request; its message is shown to the client.
 *
 * @example
 * throw new HttpError(402, 'The trial has ended', { code: 'trial_ended' })
 */
export class HttpError extends Error {
  override name = 'HttpError'
  declare readonly status: number
  declare readonly title: string
  declare readonly code: string
  declare readonly headers: Record<string, string>
  declare readonly members: Record<string, unknown>

  constructor(status: number, message?: string, options: HttpErrorOptions = {}) {
    if (!(status >= 400 && status < 600)) throw new RangeError(`${status} is not an error status`)
    const title = titles[status] ?? `HTTP ${status}`
    super(message || title, options)
    this.status = status
    this.title = title
    this.code = options.code ?? title.toLowerCase().replaceAll(' ', '_')
    this.headers = options.headers ?? {}
    this.members = options.members ?? {}
  }
}

/** 400: the request cannot be understood. */
export class BadRequestError extends HttpError {
  constructor(message?: string, options?: HttpErrorOptions) {
    super(400, message, options)
  }
}

/** 401: the caller has not shown who they are. */
export class UnauthorizedError extends HttpError {
  constructor(message?: string, options?: HttpErrorOptions) {
    super(401, message, options)
  }
}

/** 403: the caller may not do this. */
export class ForbiddenError extends HttpError {
  constructor(message?: string, options?: HttpErrorOptions) {
    super(403, message, options)
  }
}

/** 404: there is nothing at this URL. */
export class NotFoundError extends HttpError {
  constructor(message?: string, options?: HttpErrorOptions) {
    super(404, message, options)
  }
}

/** 405: the URL takes only the `allowed` methods. */
export class MethodNotAllowedError extends HttpError {
  constructor(allowed: readonly string[], message?: string, options?: HttpErrorOptions) {
    super(405, message, { ...options, headers: { ...options?.headers, Allow: allowed.join(', ') } })
  }
}

/** 409: the request disagrees with the resource's state. */
export class ConflictError extends HttpError {
  constructor(message?: string, options?: HttpErrorOptions) {
    super(409, message, options)
  }
}

/** 413: the request is past a limit of size. */
export class ContentTooLargeError extends HttpError {
  constructor(message?: string, options?: HttpErrorOptions) {
    super(413, message, options)
  }
}

/** 415: the body's type, charset or encoding is not one the route reads. */
export class UnsupportedMediaTypeError extends HttpError {
  constructor(message?: string, options?: HttpErrorOptions) {
    super(415, message, options)
  }
}

/** Messages by field. A nested field's name is its path with dots: `lines.0.amount`. */
export type FieldErrors = Record<string, string[]>

/** 422: the input was read, and broke its rules. */
export class ValidationError extends HttpError {
  declare readonly errors: FieldErrors

  constructor(errors: FieldErrors, message = 'The input is not valid', options?: HttpErrorOptions) {
    super(422, message, {
      code: 'validation_failed',
      ...options,
      members: { ...options?.members, errors },
    })
    this.errors = errors
  }
}

/** 429: the caller is past a limit of rate. */
export class TooManyRequestsError extends HttpError {
  constructor(message?: string, options?: HttpErrorOptions) {
    super(429, message, options)
  }
}

/** 500: the app is at fault. It is logged. */
export class ServerError extends HttpError {
  constructor(message?: string, options?: HttpErrorOptions) {
    super(500, message, options)
  }
}

/** 503: something the app depends on is down. */
export class ServiceUnavailableError extends HttpError {
  constructor(message?: string, options?: HttpErrorOptions) {
    super(503, message, options)
  }
}
