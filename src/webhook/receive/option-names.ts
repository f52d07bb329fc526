import { refuseMisspelt } from '../../primitives/known-keys.ts'

// `schema` stands before `scheme`, so that a slip which is near both is taken for the optional one.
const optionNames = [
  ...['schema', 'scheme', 'secret', 'events', 'otherEvents', 'tolerance', 'limits', 'url'],
  ...['allowAddresses', 'blockAddresses', 'allowOrigins', 'allowEmptyOrigin'],
  ...['store', 'namespace', 'key', 'ttl', 'lease', 'timeout', 'waitUntil'],
  // Not an option: an app may label its endpoints so, and that is no slip for `namespace`.
  'name',
]

/** An object with a `payload` also serves to send, and there `event` is an option. */
const withSendingNames = [...optionNames, 'event']

/** Refuses a misspelt option, whose check would be skipped. */
export function checkOptionNames(options: object): void {
  refuseMisspelt('A webhook', options, 'payload' in options ? withSendingNames : optionNames)
}
