import type { Cell } from './cell.ts'
import { TaskStateError } from './errors.ts'
import type { Reject, Resolve } from './types.ts'

/** Where a task keeps its cell. */
export const cellKey = /* @__PURE__ */ Symbol()

/** The resolution procedure of Promises/A+, section 2.3. */
export function resolveCell(cell: Cell, value: unknown): void {
  try {
    const thenable = Object(value) === value ? (value as Record<PropertyKey, unknown>) : undefined
    const source = thenable?.[cellKey] as Cell | undefined
    if (source === cell) throw new TypeError('A task cannot be resolved with itself')
    // It may be a getter, and must be read only once.
    const then = thenable?.then
    if (source) cell.waitFor(source, () => cell.end(source.state, source.result))
    else if (typeof then !== 'function') cell.end('fulfilled', value)
    else {
      new Promise((resolve, reject) => then.call(value, resolve, reject)).then(
        (settled) => cell.end('fulfilled', settled),
        (reason) => cell.end('rejected', reason),
      )
    }
  } catch (error) {
    cell.end('rejected', error)
  }
}

/** Settles a cell with what `work` returns or throws. */
export function resolveWith(cell: Cell, work: () => unknown): void {
  try {
    resolveCell(cell, work())
  } catch (error) {
    cell.end('rejected', error)
  }
}

/** A cell's `resolve` and `reject`, of which only the first call counts. */
export function settlers(
  cell: Cell,
  onFault: (fault: TaskStateError) => void,
): { resolve: Resolve<unknown>; reject: Reject } {
  let isUsed = false
  const once =
    (method: string, settle: (given: unknown) => void) =>
    (given: unknown): void => {
      const isFirst = !isUsed
      isUsed = true
      if (isFirst) settle(given)
      // Work that was canceled may end in any way it likes.
      if (isFirst || cell.state === 'canceled') return
      const message = `${method}() was called on a task that was already resolved or rejected`
      onFault(new TaskStateError(message, { cause: given }))
    }
  return {
    resolve: once('resolve', (value) => resolveCell(cell, value)),
    reject: once('reject', (reason) => cell.end('rejected', reason)),
  }
}
