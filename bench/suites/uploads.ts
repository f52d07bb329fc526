import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { type AddressInfo, createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { buffered, type Shape, send, streamed } from '../uploads/bodies.ts'

const script = join(import.meta.dirname, '../uploads/server.ts')
const commands = {
  bun: (port: number) => [`--port=${port}`, script],
  deno: (port: number) => ['serve', '--allow-all', '--host=127.0.0.1', `--port=${port}`, script],
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address() as AddressInfo
  await once(server.close(), 'close')
  return port
}

async function waitFor(url: string): Promise<void> {
  for (let tries = 0; tries < 400; tries++) {
    if (await fetch(url).catch(() => undefined)) return
    await sleep(50)
  }
  throw new Error('The server did not start')
}

/** Each body gets a fresh process, since one that has grown already would hide the growth. */
async function growthOf(runtime: keyof typeof commands, shape: Shape): Promise<number> {
  const [name, status, make] = shape
  const port = await freePort()
  const url = `http://127.0.0.1:${port}`
  const folder = mkdtempSync(join(tmpdir(), 'dunder-uploads-'))
  const env = { ...process.env, UPLOADS: folder }
  const server = spawn(runtime, commands[runtime](port), { env, stdio: 'ignore' })
  try {
    await waitFor(url)
    // A small one first loads the code.
    await send(url, make(0.001))
    await fetch(url, { method: 'DELETE' })
    const answered = await send(url, make(1))
    if (answered !== status) throw new Error(`${name} got ${answered} on ${runtime}`)
    return Number(await (await fetch(url)).text())
  } finally {
    server.kill('SIGKILL')
    rmSync(folder, { recursive: true, force: true })
  }
}

const mb = (bytes: number): string => `${(bytes / 1e6).toFixed(0)} MB`.padStart(8)

/** How far one request raises a real server's peak resident size. It reads /proc, so it needs Linux. */
export default async function uploads(): Promise<void> {
  console.log(`${''.padEnd(36)}${'Bun'.padStart(8)}${'Deno'.padStart(8)}`)
  for (const shape of [...streamed, ...buffered]) {
    const [bun, deno] = [await growthOf('bun', shape), await growthOf('deno', shape)]
    console.log(`${shape[0].padEnd(36)}${mb(bun)}${mb(deno)}`)
  }
}
