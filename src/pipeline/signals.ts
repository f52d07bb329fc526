// Branded, because inference widens a `unique symbol` to `symbol` when a function returns it.
export type StopSignal = symbol & { readonly '~signal': 'stop' }
export type LastStateSignal = symbol & { readonly '~signal': 'last state' }

/**
 * Ends a run. From a transform the result is the last value; from a chain's `catch`, `null`.
 *
 * @example
 * chain(stock).pipe((count) => (count === 0 ? STOP : count - 1))
 */
export const STOP = /* @__PURE__ */ Symbol('STOP') as StopSignal

/**
 * Goes on with the last good value, from a transform or from a chain's `catch`.
 *
 * @example
 * chain(text).catch(() => LAST_STATE).pipe(translate)
 */
export const LAST_STATE = /* @__PURE__ */ Symbol('LAST_STATE') as LastStateSignal
