import type { CloakDetector } from '../detect.ts'
import { card } from './card.ts'
import { email } from './email.ts'
import { iban } from './iban.ts'
import { ip } from './ip.ts'
import { phone, type Region } from './phone.ts'
import { ssn } from './ssn.ts'

/**
 * Every built-in detector. `region` is that of {@link phone}.
 *
 * @example
 * await cloak(text, Detector.all('GB'))
 */
export function all(region?: Region): CloakDetector[] {
  // Of two readings of the same digits the first listed wins, so the loosest comes last.
  return [email(), card(), iban(), ssn(), ip(), phone(region)]
}
