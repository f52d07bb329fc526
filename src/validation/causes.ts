// Why a value could not be read, where "must be a number" would leave its sender puzzled.

import { isNumeral, type Kind } from './kinds.ts'
import type { MessageKey } from './messages.ts'

export function causeOfMismatch(sent: unknown, kind: Kind): MessageKey | undefined {
  if (kind !== 'list' && kind !== 'object' && isRepeated(sent)) return 'repeated'
  return kind === 'number' ? causeOfBadNumber(sent) : undefined
}

export function causeOfBadNumber(sent: unknown): MessageKey | undefined {
  if (typeof sent !== 'string' || !/^[\s\d.,e+-]+$/i.test(sent)) return undefined
  // A comma is never read: 1,250 is a thousand times more in London than in Paris.
  if (sent.includes(',')) return /\d/.test(sent) ? 'numberComma' : undefined
  return /\s/.test(sent) && isNumeral(sent.replace(/\s+/g, '')) ? 'numberSpace' : undefined
}

/** What a form or a query gives for a name that it has twice. */
function isRepeated(sent: unknown): boolean {
  return (
    Array.isArray(sent) &&
    sent.length > 1 &&
    sent.every((item) => typeof item === 'string' || item instanceof File)
  )
}
