import { spawn } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { createInterface } from 'node:readline'
import type { Readable } from 'node:stream'

export interface Server {
  port: number
  stop(): void
}

const config = `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [(name = "app", worker = (
    modules = [(name = "bundle.mjs", esModule = embed "bundle.mjs")],
    compatibilityDate = "2026-12-01",
  ))],
  sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "app")],
);`

/** Serves a bundle with workerd itself: wrangler's proxy would cost more than any of the apps. */
export async function serve(bundle: string): Promise<Server> {
  const file = join(dirname(bundle), 'workerd.capnp')
  writeFileSync(file, config)
  const child = spawn('workerd', ['serve', file, '--control-fd=3'], {
    stdio: ['ignore', 'inherit', 'inherit', 'pipe'],
  })
  for await (const line of createInterface(child.stdio[3] as Readable)) {
    const { event, port } = JSON.parse(line) as { event: string; port: number }
    if (event === 'listen') return { port, stop: () => child.kill('SIGKILL') }
  }
  throw new Error(`workerd could not serve ${bundle}`)
}
