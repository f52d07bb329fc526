// The arithmetic of windows. redis-script.ts repeats `advance` and `spend` in Lua.
import type { Charge, Tally } from './store.ts'

export interface Counter {
  /** What the current window has accepted. */
  readonly count: number
  /** What the window before it accepted, less its grants. Always 0 in a fixed window. */
  readonly previous: number
  readonly granted: number
  /** When the current window ends, in epoch milliseconds. */
  readonly ends: number
  readonly owner?: string | undefined
}

export function milliseconds(seconds: number): number {
  return Math.ceil(seconds * 1000)
}

/** The counter as it stands at `now`: the same, moved on by one window, or a new one. */
export function advance(counter: Counter | undefined, charge: Charge, now: number): Counter {
  if (counter && now < counter.ends) return counter
  const span = milliseconds(charge.window)
  if (!counter || now >= expiryOf(counter, charge)) {
    return { count: 0, previous: 0, granted: 0, ends: now + span, owner: charge.owner }
  }
  const { count, granted, ends, owner } = counter
  return { count: 0, previous: Math.max(0, count - granted), granted: 0, ends: ends + span, owner }
}

/** The counter with the charge on it, or `undefined` if that does not fit. Unchanged, it is the same object. */
export function spend(counter: Counter, charge: Charge, now: number): Counter | undefined {
  const { cost, limit, grant = 0 } = charge
  const { count, previous, granted, ends, owner } = counter
  if (cost && usedOf(counter, charge, now) + cost > limit + granted + grant) return undefined
  if (charge.peek || !(cost || grant)) return counter
  return { count: count + cost, previous, granted: granted + grant, ends, owner }
}

/** When the counter stops mattering. */
export function expiryOf({ ends }: Counter, { sliding, window }: Charge): number {
  return sliding ? ends + milliseconds(window) : ends
}

export function tallyOf(counter: Counter, accepted: boolean, charge: Charge, now: number): Tally {
  const { granted, ends, owner } = counter
  const resetAt = accepted || !charge.sliding ? ends : fitsAt(counter, charge)
  return { accepted, used: usedOf(counter, charge, now), granted, resetAt, owner }
}

function usedOf({ count, previous, ends }: Counter, { window }: Charge, now: number): number {
  if (!previous) return count
  const span = milliseconds(window)
  // A clock that is behind the one that moved the window on must not weigh the past above 1.
  return count + Math.floor((previous * Math.min(ends - now, span)) / span)
}

/** When enough of the past will have slid out of the window for a refused cost to fit. */
function fitsAt({ count, previous, granted, ends }: Counter, charge: Charge): number {
  const { cost, limit, window } = charge
  const span = milliseconds(window)
  const fadesTo = (room: number, past: number, end: number): number =>
    Math.floor(end - ((room + 1) * span) / past) + 1

  const room = limit + granted - count - cost
  if (room >= 0) return fadesTo(room, previous, ends)
  if (cost > limit || count <= granted) return ends
  return Math.max(ends, fadesTo(limit - cost, count - granted, ends + span))
}
