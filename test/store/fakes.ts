import { createHash } from 'node:crypto'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { onTestFinished, vi } from 'vitest'

/** 2027-01-15 08:00:00 UTC. */
export const epoch = 1_800_000_000_000

/** Stops the clock for one test, and gives a function that sets it to so many seconds after `epoch`. */
export function stoppedClock() {
  vi.useFakeTimers({ toFake: ['Date'], now: epoch })
  onTestFinished(() => vi.useRealTimers())
  return (seconds) => vi.setSystemTime(epoch + Math.round(seconds * 1000))
}

/** A KV namespace with no rules of its own. */
export function mapKv(map = new Map()) {
  return {
    get: async (key) => map.get(key) ?? null,
    put: async (key, value) => void map.set(key, value),
    delete: async (key) => void map.delete(key),
  }
}

/** What a shared store calls a key. */
export const nameOf = (key) => createHash('sha256').update(`["","${key}"]`).digest('hex')

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'dunder-store-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }))
  return folder
}
