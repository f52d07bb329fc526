/** Throws one error that has a line for each mistake, if there is any. */
export function refuseMistakes(mistakes: readonly string[]): void {
  if (mistakes.length) throw new TypeError(mistakes.join('\n'))
}
