export { type Cloak, type CloakOptions, createCloak } from './create-cloak.ts'
export type { CloakDetector, Detection, Detectors, Filter, Match } from './detect.ts'
export * as Detector from './detectors/index.ts'
// esbuild keeps every member of a re-exported namespace, and so the phone metadata. It does drop
// the unused among named exports, which `import * as Detector from 'dunder/cloak'` also reaches.
export { all, card, email, iban, ip, pattern, phone, ssn, using, words } from './detectors/index.ts'
export type { Region } from './detectors/phone.ts'
export { generateKey, jweEncryptor } from './jwe-encryptor.ts'
export { type RedactOptions, redact } from './log/redact.ts'
export { redactLog } from './log/redact-log.ts'
export type { PlaceholderGenerator } from './placeholders.ts'
export { cloak, uncloak, uncloakStream } from './shared.ts'
export type { Encryptor } from './vault-entry.ts'
