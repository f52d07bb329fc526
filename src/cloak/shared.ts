import { type Cloak, createCloak, type Rewritten } from './create-cloak.ts'
import type { Detectors } from './detect.ts'
import { card, email, phone, ssn } from './detectors/index.ts'

let instance: Cloak | undefined

// Made on first use, so that importing this module does nothing.
function shared(): Cloak {
  instance ??= createCloak({ detectors: [email(), phone(), ssn(), card()] })
  return instance
}

/**
 * Replaces sensitive values in a text, array or object with placeholders, and keeps them for an
 * hour in this process's memory. By default it finds e-mail addresses, phone numbers, SSNs and cards.
 *
 * @example
 * await cloak('Write to ada@example.com') // 'Write to {{EMAIL_…_1}}'
 */
export function cloak<Value extends string | object>(
  value: Value,
  detectors?: Detectors,
): Promise<Rewritten<Value>> {
  return shared().cloak(value, detectors)
}

/**
 * Puts back the values that {@link cloak} took out. A placeholder it does not know stays as it is.
 *
 * @example
 * const reply = await uncloak(await askModel(await cloak(question)))
 */
export function uncloak<Value extends string | object>(value: Value): Promise<Rewritten<Value>> {
  return shared().uncloak(value)
}

/**
 * {@link uncloak} for a stream of text, in which a placeholder may be split between chunks.
 *
 * @example
 * tokens.pipeThrough(uncloakStream()).pipeThrough(new TextEncoderStream())
 */
export function uncloakStream(): TransformStream<string, string> {
  return shared().uncloakStream()
}
