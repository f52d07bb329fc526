import { RuleSpec } from '../rule-spec.ts'
import type { Has, Is } from '../types/traits.ts'

type Text = RuleSpec<Is<'text'>>

export const textBuilders = {
  /** Text. It stays text whatever other rules the field has, and is measured by its length. */
  isString: (message?: string): RuleSpec<Is<'text'> | Has<'string'>> =>
    new RuleSpec('string', [], message),
  /** ASCII letters. */
  alphabet: (message?: string): Text => new RuleSpec('alphabet', [], message),
  /** ASCII letters and digits. */
  alphanumeric: (message?: string): Text => new RuleSpec('alphanumeric', [], message),
  /** The digits 0 to 9, kept as text with any leading zeros. */
  digit: (message?: string): Text => new RuleSpec('digit', [], message),
  /** Hexadecimal digits, with no prefix. */
  hexadecimal: (message?: string): Text => new RuleSpec('hexadecimal', [], message),
  /** Zeros and ones. Without `strict` also `0b1010`, and then with `allowPrintable` any ASCII. */
  binary: (strict?: boolean, allowPrintable?: boolean, message?: string): Text =>
    new RuleSpec('binary', [strict, allowPrintable], message),
  /** Lower-case letters and digits, joined by single dashes. */
  slug: (message?: string): Text => new RuleSpec('slug', [], message),
  /** A UUID of one version, 4 by default. 0 allows any. */
  uuid: (version?: number, message?: string): Text => new RuleSpec('uuid', [version], message),
  /** An ISO 8601 date that is on the calendar, with or without a time. It stays text. */
  date: (message?: string): Text => new RuleSpec('date', [], message),
  /** Text that parses as JSON. It stays text. */
  json: (message?: string): Text => new RuleSpec('json', [], message),
  /** Text that a pattern matches. Anchor it yourself, and put a `maxLength` before it. */
  regex: (pattern: string | RegExp, message?: string): Text =>
    new RuleSpec('regex', [pattern], message),
  startsWith: (prefix: string, message?: string): Text =>
    new RuleSpec('startsWith', [prefix], message),
  endsWith: (suffix: string, message?: string): Text => new RuleSpec('endsWith', [suffix], message),
  /** Comma-separated text with at least `min` items that are not blank, 1 by default. */
  isList: (min?: number, message?: string): Text => new RuleSpec('isList', [min], message),
  /** 3 to 64 letters, digits, `_`, `-` and `.`, that are not one of the `reserved` names. */
  username: (allowUppercase?: boolean, reserved?: readonly string[], message?: string): Text =>
    new RuleSpec('username', [allowUppercase, reserved], message),

  /** An email address that is not at or below one of `rejectDomains`. */
  email: (rejectDomains?: readonly string[], allowIdn?: boolean, message?: string): Text =>
    new RuleSpec('email', [rejectDomains, allowIdn], message),
  /** An absolute URL: by default `http` or `https`, with an ASCII host. */
  url: (allowIdn?: boolean, httpOnly?: boolean, message?: string): Text =>
    new RuleSpec('url', [allowIdn, httpOnly], message),
  /** Text that starts with `protocol` and a colon, or with any scheme. */
  scheme: (protocol?: string | null, message?: string): Text =>
    new RuleSpec('scheme', [protocol ?? undefined], message),
  /** An IP address in its plain form. Version 0, the default, allows both. */
  ip: (version?: 0 | 4 | 6, message?: string): Text => new RuleSpec('ip', [version], message),
  /** A phone number with `min` to `max` digits, 10 to 15 by default. */
  phone: (min?: number, max?: number, message?: string): Text =>
    new RuleSpec('phone', [min, max], message),
  /** An absolute path, or one the process can read or write, which needs the `canAccess` option. */
  path: (access?: 'readable' | 'writable' | null, message?: string): Text =>
    new RuleSpec('path', [access], message),
}
