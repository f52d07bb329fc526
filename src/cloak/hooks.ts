import type { Awaitable } from '../primitives/awaitable.ts'
import type { Detection } from './detect.ts'
import type { JsonString } from './json-strings.ts'

/** Returns the text to go on with, or nothing to keep it. A throw fails the call. */
type Hook<Details extends unknown[] = []> = (
  text: string,
  ...details: Details
) => Awaitable<string | undefined> | Awaitable<void>

type OneOrMore<Item> = Item | readonly Item[]

/** Hooks see a text, or each string value of an array or object. Those in a list run in order. */
export interface Hooks {
  /** What this returns is what `uncloak` restores. */
  beforeCloak?: OneOrMore<Hook>
  /** Runs once the vault is written. */
  afterCloak?: OneOrMore<Hook<[details: { original: string; detections: Detection[] }]>>
  beforeUncloak?: OneOrMore<Hook>
  afterUncloak?: OneOrMore<Hook<[details: { cloaked: string }]>>
}

/** Passes each subject's text through the hooks, in place. Names of properties are left alone. */
export async function runHooks<Subject extends JsonString, Details>(
  hooks: OneOrMore<Hook<[details: Details]>> | undefined,
  subjects: readonly Subject[],
  detailsOf?: (subject: Subject) => Details,
): Promise<void> {
  for (const hook of [hooks ?? []].flat()) {
    for (const subject of subjects.filter(({ isName }) => !isName)) {
      const result = await hook(subject.text, detailsOf?.(subject) as Details)
      if (typeof result === 'string') subject.text = result
    }
  }
}
