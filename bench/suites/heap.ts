import { contenders } from '../routing/contenders.ts'
import { writeApp } from '../routing/generate.ts'
import { mixedApp } from '../routing/workloads.ts'
import { runInEach } from '../run-in.ts'

const size = 200

/** The live heap over a million requests in process, 404s with distinct URLs among them. */
export default function heap(): void {
  const entry = writeApp('heap', contenders.Dunder(mixedApp(size), 'process'))
  const flags = process.env.DENO_V8_FLAGS
  process.env.DENO_V8_FLAGS = '--expose-gc'
  runInEach(new URL('../heap/run.ts', import.meta.url), [entry, String(size)])
  if (flags === undefined) delete process.env.DENO_V8_FLAGS
  else process.env.DENO_V8_FLAGS = flags
}
