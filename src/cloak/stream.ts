import { endOf } from './detect.ts'
import { longestPlaceholder, type Placeholder, type Placeholders } from './placeholders.ts'
import type { Revealer } from './revealer.ts'

/** Restores text as it arrives, holding back only what may be the start of a placeholder. */
export function revealingStream(
  placeholders: Placeholders,
  revealer: Revealer,
): TransformStream<string, string> {
  let held = ''

  async function release(
    length: number,
    found: Placeholder[],
    controller: TransformStreamDefaultController<string>,
  ): Promise<void> {
    if (length === 0) return
    const ready = held.slice(0, length)
    held = held.slice(length)
    await revealer.load(found)
    controller.enqueue(revealer.reveal(ready, found))
  }

  return new TransformStream({
    async transform(chunk, controller) {
      if (typeof chunk !== 'string') {
        throw new TypeError('uncloakStream() takes text. Pipe bytes through a TextDecoderStream.')
      }
      held += chunk
      // A placeholder with no closing delimiter may go on in the next chunk.
      const mayGrow = /\w/.test(held.slice(-1))
      const found = placeholders.find(held).filter((one) => !mayGrow || endOf(one) < held.length)
      await release(settledLength(held, found.at(-1), placeholders.openings), found, controller)
    },
    flush: (controller) => release(held.length, placeholders.find(held), controller),
  })
}

/** How much of the text no later chunk can change the meaning of. */
function settledLength(
  text: string,
  last: Placeholder | undefined,
  openings: readonly string[],
): number {
  let at = Math.max(last ? endOf(last) : 0, text.length - longestPlaceholder)
  while (!openings.some((opening) => opening.startsWith(text.slice(at, at + opening.length)))) at++
  // Chunks are often encoded one by one, which would ruin half of a surrogate pair.
  return /[\ud800-\udbff]/.test(text.charAt(at - 1)) && at > (last ? endOf(last) : 0) ? at - 1 : at
}
