// A 1 GB file over loopback, against the runtime's own file response. Needs curl.
import { execFileSync, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import {
  closeSync,
  ftruncateSync,
  mkdtempSync,
  openSync,
  rmSync,
  writeFileSync,
  writeSync,
} from 'node:fs'
import { get, type IncomingMessage } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { crc32 } from 'node:zlib'
import { median } from '../measure.ts'

const size = 2 ** 30
const rounds = 5
const script = fileURLToPath(new URL('../download/server.ts', import.meta.url))
const commands = { bun: ['bun'], deno: ['deno', 'run', '--allow-all'] } as const

/** The first is what the others are compared with. Those off the fast path run once. */
const workloads = [
  { name: "the runtime's own", way: 'runtime', headers: {}, rounds },
  { name: 'download', way: 'plain', headers: {}, rounds },
  { name: 'download, as a range', way: 'plain', headers: { Range: 'bytes=0-' }, rounds },
  { name: 'download, with onFinish', way: 'watched', headers: {}, rounds: 1 },
]

type Workload = (typeof workloads)[number]

export default async function (): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'dunder-bench-'))
  try {
    writeFileSync(join(folder, 'small'), Buffer.alloc(100_000))
    // Sparse, with marks that make a misplaced chunk change the checksum.
    const file = openSync(join(folder, 'large'), 'w')
    for (let offset = 0; offset < size; offset += 10_000_019) writeSync(file, `${offset}`, offset)
    ftruncateSync(file, size)
    closeSync(file)
    for (const [runtime, command] of Object.entries(commands)) {
      console.log(`\n## ${runtime}`)
      await compareOn(command, folder)
    }
  } finally {
    rmSync(folder, { recursive: true })
  }
}

async function compareOn(command: readonly [string, ...string[]], folder: string): Promise<void> {
  const [program, ...flags] = command
  // Each has a process of its own, so that none inherits another's memory.
  const servers = workloads.map((workload) => {
    const child = spawn(program, [...flags, script, folder, workload.way], {
      stdio: ['ignore', 'pipe', 'inherit'],
    })
    return {
      workload,
      child,
      port: once(child.stdout, 'data', { signal: AbortSignal.timeout(60_000) }),
    }
  })
  try {
    const runs: Run[] = []
    for (const { workload, port } of servers) {
      runs.push(await prepare(workload, `http://127.0.0.1:${Number(await port)}`))
    }
    if (new Set(runs.map(({ checksum }) => checksum)).size > 1) throw new Error('The bodies differ')
    for (let round = 0; round < rounds; round++) {
      for (const run of round % 2 ? runs.toReversed() : runs) {
        if (round < run.workload.rounds) run.rates.push(timeDownload(run))
      }
    }
    for (const run of runs) await print(run, median(runs[0]?.rates ?? []))
  } finally {
    for (const { child } of servers) child.kill()
  }
}

interface Run {
  workload: Workload
  url: string
  checksum: number
  /** Resident bytes when warm and idle. */
  idle: number
  /** The most resident bytes while serving a slow client. */
  slowPeak: number
  rates: number[]
}

async function prepare(workload: Workload, url: string): Promise<Run> {
  await checksumOf(`${url}/small`, workload)
  const { now: idle } = await memoryOf(url)
  spawnSync('curl', [...curlArguments(url, workload), '--limit-rate', '10M', '--max-time', '1'])
  const { peak: slowPeak } = await memoryOf(url)
  const checksum = await checksumOf(`${url}/large`, workload)
  return { workload, url, checksum, idle, slowPeak, rates: [] }
}

async function checksumOf(url: string, { headers }: Workload): Promise<number> {
  const [response] = (await once(get(url, { headers }), 'response')) as [IncomingMessage]
  let checksum = 0
  for await (const chunk of response) checksum = crc32(chunk, checksum)
  return checksum
}

async function memoryOf(url: string): Promise<{ now: number; peak: number }> {
  return (await fetch(`${url}/memory`, { headers: { Connection: 'close' } })).json()
}

function curlArguments(url: string, { headers }: Workload): string[] {
  const fields = Object.entries(headers).flatMap((field) => ['-H', field.join(': ')])
  return ['-sSf', '--noproxy', '*', '-o', '/dev/null', ...fields, `${url}/large`]
}

/** Bytes a second. */
function timeDownload({ url, workload }: Run): number {
  const limits = ['--max-time', '60', '-w', '%{speed_download}']
  return Number(execFileSync('curl', [...curlArguments(url, workload), ...limits]))
}

async function print({ workload, url, idle, slowPeak, rates }: Run, own: number): Promise<void> {
  const megabytes = (bytes: number): string => `${Math.round(bytes / 1e6)} MB`
  const { peak } = await memoryOf(url)
  const rate = median(rates)
  const speed = `${megabytes(rate)}/s  ${(rate / own).toFixed(2)}×`
  const memory = `+${megabytes(peak - idle)} at most, +${megabytes(slowPeak - idle)} to a slow client`
  console.log(`${workload.name.padEnd(26)} ${speed.padEnd(20)} ${memory}`)
}
