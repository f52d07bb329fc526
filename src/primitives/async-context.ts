/**
 * Makes `work` run in the async context of this call, whoever calls it later, so that it sees the
 * same `AsyncLocalStorage` values. The result can be called once.
 */
export function bindToContext<Input>(
  work: (input: Input) => unknown,
): (input: Input) => Promise<unknown> {
  let start: (boxed: [Input]) => void
  // A promise's callback keeps the context in which it was attached. No platform module is needed.
  const result = new Promise<[Input]>((resolve) => {
    start = resolve
  }).then(([input]) => work(input))
  return (input) => {
    start([input])
    return result
  }
}
