import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import type { Readable } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import { checkAnswer, requestOf } from '../routing/probe.ts'
import type { Probe } from '../routing/workloads.ts'

// The package's command would start Node first.
const workerd = (createRequire(import.meta.url)('workerd') as { default: string }).default

/** Packs a bundle's modules into one binary config, so that a start reads one file, as from an upload. */
export async function packForWorkerd(dist: string): Promise<string> {
  const chunks = readdirSync(dist, { recursive: true, encoding: 'utf8' }).filter(
    (name) => name.endsWith('.js') && name !== 'main.js',
  )
  const modules = ['main.js', ...chunks].map(
    (name) => `(name = "${name}", esModule = embed "${name}")`,
  )
  const source = join(dist, 'workerd.capnp')
  writeFileSync(
    source,
    `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [(name = "app", worker = (modules = [${modules}], compatibilityDate = "2026-12-01"))],
  sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "app")],
);`,
  )
  const compiler = spawn(workerd, ['compile', '--config-only', source], {
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  const packed = join(dist, 'workerd.bin')
  writeFileSync(packed, await buffer(compiler.stdout))
  return packed
}

/** The milliseconds from starting workerd to having read its first answer. */
export async function timeWorkerd(packed: string, probe: Probe): Promise<number> {
  const start = performance.now()
  const child = spawn(workerd, ['serve', '--binary', packed, '--control-fd=3'], {
    stdio: ['ignore', 'inherit', 'inherit', 'pipe'],
  })
  const exited = once(child, 'exit')
  try {
    for await (const line of createInterface(child.stdio[3] as Readable)) {
      const { event, port } = JSON.parse(line) as { event: string; port: number }
      if (event !== 'listen') continue
      await checkAnswer(packed, probe, await fetch(requestOf(probe, `http://127.0.0.1:${port}`)))
      return performance.now() - start
    }
    throw new Error(`workerd could not serve ${packed}`)
  } finally {
    child.kill('SIGKILL')
    await exited
  }
}
