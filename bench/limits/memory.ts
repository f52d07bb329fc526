// The bytes allocated for each input at a usual size and at ten times it, on V8's heap and in buffers.
// With a young generation this large nothing is collected during a request, so the growth is all of them.
import { memoryUsage } from 'node:process'
import { median } from '../measure.ts'
import { type Sent, send } from './app.ts'
import { growth } from './growth.ts'
import { growing } from './inputs.ts'

const collect = (globalThis as unknown as { gc(): void }).gc

function used(): number {
  const { heapUsed, external } = memoryUsage()
  return heapUsed + external
}

async function allocatedOnce(sent: Sent): Promise<number> {
  collect()
  // Buffers are freed only by the collection after the one that finds them dead.
  collect()
  const before = used()
  await send(sent)
  return used() - before
}

/** The compiler and the collector's own bookkeeping can throw any one reading off. */
async function allocated(sent: Sent): Promise<number> {
  await send(sent)
  return median([await allocatedOnce(sent), await allocatedOnce(sent), await allocatedOnce(sent)])
}

const kb = (bytes: number): string => `${(bytes / 1000).toFixed(0).padStart(6)} KB`

for (const [name, , size, make] of growing) {
  const large = await allocated(make(size * 10))
  const half = await allocated(make(size * 5))
  const usual = await allocated(make(size))
  console.log(
    `${name.padEnd(38)}${kb(usual)}, at 10× ${kb(large)} ${growth({ usual, half, large })}`,
  )
}
