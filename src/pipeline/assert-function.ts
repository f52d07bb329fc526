/** Reports a wrong argument while the pipeline is being built, not when it first runs. */
export function assertFunction(value: unknown, method: string): void {
  if (typeof value === 'function') return
  throw new TypeError(`${method}() takes a function, not ${value === null ? value : typeof value}`)
}
