declare const serviceType: unique symbol

/** A name for a service that has no class of its own, such as an interface or a setting. */
interface NamedToken<Service> {
  readonly name: string
  readonly [serviceType]?: Service
}

/** What a service is bound to and asked for by: a class, or a token made by `token()`. */
export type Token<Service = unknown> =
  (abstract new (...args: never) => Service) | (NamedToken<Service> & { readonly isToken: true })

/**
 * Makes a token. The name is for error messages; two tokens of one name are still two tokens.
 *
 * @example
 * const Mailer = token<{ send(to: string): Promise<void> }>('Mailer')
 */
export function token<Service>(name: string): Token<Service> {
  return { name, isToken: true }
}
