/**
 * The built-in messages. Each can use `{field}`, `{rule}` and its rule's arguments by name.
 *
 * @example
 * validator(rules, { messages: { ...defaultMessages, required: '{field} manque' } })
 */
export const defaultMessages = {
  invalid: '{field} is not valid',
  required: '{field} is required',
  present: '{field} must be present',
  filled: '{field} must not be empty',
  repeated: '{field} must be one value, but was sent more than once',

  string: '{field} must be text',
  boolean: '{field} must be true or false',
  numeric: '{field} must be a number',
  numberSpace: '{field} must be a number with no spaces',
  numberComma: '{field} must be a number with no comma; any decimals follow a point',
  integer: '{field} must be an integer',
  float: '{field} must be a number with a decimal point',
  places: '{field} must be a number with at most {places} decimal places',
  positive: '{field} must be greater than zero',
  negative: '{field} must be less than zero',
  unsigned: '{field} must not be negative',

  min: '{field} must be at least {min}',
  max: '{field} must be at most {max}',
  fixed: '{field} must be {exact}',
  between: '{field} must be between {min} and {max}',
  minLength: '{field} must have at least {min} characters',
  maxLength: '{field} must have at most {max} characters',
  length: '{field} must have exactly {exact} characters',
  betweenLength: '{field} must have between {min} and {max} characters',
  minSize: '{field} must have at least {min} items',
  maxSize: '{field} must have at most {max} items',
  size: '{field} must have exactly {exact} items',
  betweenSize: '{field} must have between {min} and {max} items',

  alpha: '{field} must have only letters',
  alphaNum: '{field} must have only letters and digits',
  digit: '{field} must have only digits',
  hex: '{field} must be hexadecimal',
  binary: '{field} must be binary',
  slug: '{field} must be lower-case letters and digits, joined by single dashes',
  uuid: '{field} must be a UUID',
  date: '{field} must be a date, such as 2030-12-31',
  json: '{field} must be JSON',
  regex: '{field} is not in the right format',
  startsWith: '{field} must start with {prefix}',
  endsWith: '{field} must end with {suffix}',
  isList: '{field} must list at least {min} items, separated by commas',
  username: '{field} is not an allowed username',

  email: '{field} must be an email address',
  emailDomain: '{field} must be an address at another domain',
  url: '{field} must be a URL',
  scheme: '{field} must start with an allowed scheme',
  ip: '{field} must be an IP address',
  phone: '{field} must be a phone number of {min} to {max} digits',
  path: '{field} must be an absolute path',
  access: '{field} must be a {access} path',
  latitude: '{field} must be a latitude',
  longitude: '{field} must be a longitude',
  latLng: '{field} must be a latitude and a longitude, separated by a comma',

  same: '{field} must match {other}',
  different: '{field} must differ from {other}',
  is: '{field} must be {value}',
  anyOf: '{field} must be one of {values}',

  array: '{field} must be a list',
  object: '{field} must be an object',
  keyExists: '{field} must have one of the keys {keys}',
  keysExists: '{field} must have the keys {keys}',
  onlyKeys: '{field} must have only the keys {keys}',
  strict: '{field} is not an allowed field',

  file: '{field} must be a file',
  minFileSize: '{field} must be at least {min} bytes',
  maxFileSize: '{field} must be at most {max} bytes',
  fileType: '{field} must be a file of type {types}',
  extension: '{field} must have the extension {extensions}',

  unique: '{field} is already taken',
  exists: '{field} does not exist',
  csrf: '{field} is missing or has expired; reload the page and try again',

  tooManyErrors: 'Checking stopped after {limit} errors',
  tooManyItems: '{field} is past the limit of {limit} items in one input',
  tooManyQueries: '{field} is past the limit of {limit} look-ups in one input',
}

export type MessageKey = keyof typeof defaultMessages

/** Messages by key (`required`), or by field and key (`email.required`, `lines.*.sku.exists`). */
export type Messages = { readonly [Key in MessageKey | (string & {})]?: string }
