import { logToConsole } from '../../core/app-state.ts'
import type { Log } from '../../core/contracts.ts'
import { type RedactOptions, redactorOf } from './redact.ts'
import { redactedCopy } from './redacted-copy.ts'

/**
 * Wraps a log, by default the console, so that it never sees a sensitive value: not in the message,
 * nor in an error's message, stack, causes or attached data. The error itself is not changed.
 *
 * @example
 * createApp({ routes, log: redactLog() })
 */
export function redactLog(log: Log = logToConsole, options?: RedactOptions): Log {
  if (typeof log !== 'function') {
    throw new TypeError('redactLog() takes a log function, or undefined, and then its options')
  }
  const redactor = redactorOf(options)
  // The log is where failures end up, so it must neither throw nor fall back to the clear text.
  const redact = (text: string, name?: string): string => {
    try {
      return redactor(text, name)
    } catch {
      return '[withheld: a detector or filter threw]'
    }
  }
  return (message, error) => log(redact(message), redactedCopy(error, redact))
}
