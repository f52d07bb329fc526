import type { Counter } from './counter.ts'

/** What one key holds. Back ends expire keys late or not at all, so the deadline travels with it. */
export interface Entry {
  /** In epoch milliseconds. */
  readonly expires: number
  readonly value?: string | undefined
  readonly counter?: Counter | undefined
}

const version = 1

export function encodeEntry(entry: Entry): string {
  return JSON.stringify({ v: version, ...entry })
}

/** Reads a stored entry. A damaged one counts as absent, or its key could never be used again. */
export function decodeEntry(text: string | null | undefined): Entry | undefined {
  const { v, expires, value, counter } = parse(text) ?? {}
  if (typeof v === 'number' && v !== version) {
    throw new Error(`The store holds a record of format ${v}; this release reads format ${version}`)
  }
  if (v !== version || typeof expires !== 'number') return undefined
  if (typeof value === 'string') return { expires, value }
  return isCounter(counter) ? { expires, counter } : undefined
}

function parse(text: string | null | undefined): Record<string, unknown> | undefined {
  try {
    return text ? JSON.parse(text) : undefined
  } catch {
    return undefined
  }
}

function isCounter(candidate: unknown): candidate is Counter {
  const { count, previous, granted, ends } = (candidate ?? {}) as Partial<Counter>
  return [count, previous, granted, ends].every(Number.isFinite)
}

/** Whole seconds for which a back end must keep an entry. */
export function secondsLeft({ expires }: Entry): number {
  return Math.max(1, Math.ceil((expires - Date.now()) / 1000))
}
