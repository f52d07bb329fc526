import { execFile, spawnSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { workFolder } from '../routing/generate.ts'
import type { Probe } from '../routing/workloads.ts'

export function hasWrk(): boolean {
  return !spawnSync('wrk', ['--version']).error
}

/** Sends the probes in turn to a loopback port for one second, and gives the answers a second. */
export async function wrk(port: number, probes: Probe[]): Promise<number> {
  const script = join(workFolder, 'probes.lua')
  writeFileSync(script, scriptOf(probes))
  const flags = ['--threads', '1', '--connections', '32', '--duration', '1s', '--script', script]
  const { stdout } = await promisify(execFile)('wrk', [...flags, `http://127.0.0.1:${port}`])
  const isRefusalExpected = probes.every(({ status }) => status >= 400)
  if (/Socket errors/.test(stdout) || (/Non-2xx/.test(stdout) && !isRefusalExpected))
    throw new Error(`Some requests failed:\n${stdout}`)
  return Number(/Requests\/sec:\s+([\d.]+)/.exec(stdout)?.[1])
}

function scriptOf(probes: Probe[]): string {
  const quote = JSON.stringify
  const requests = probes.map(({ method, path, headers, body }) => {
    // wrk adds the length itself.
    const fields = Object.entries(headers)
      .filter(([name]) => name !== 'content-length')
      .map(([name, value]) => `[${quote(name)}] = ${quote(value)}`)
    return `wrk.format(${quote(method)}, ${quote(path)}, { ${fields} }, ${body ? quote(body) : 'nil'})`
  })
  return `local requests, sent = nil, 0
function init() requests = { ${requests.join(',\n')} } end
function request() sent = sent + 1; return requests[sent % #requests + 1] end`
}
