// Serves the ways of reading a body, and tells how far the process's peak resident size has grown.
import { readFileSync, writeFileSync } from 'node:fs'
import process from 'node:process'
import { createApp, HttpController } from 'dunder'
import { saveFile } from 'dunder/fs'

const folder = process.env.UPLOADS as string

function resident(line: 'VmRSS' | 'VmHWM'): number {
  return (
    1024 * Number(RegExp(`${line}:\\s*(\\d+)`).exec(readFileSync('/proc/self/status', 'utf8'))?.[1])
  )
}

let before = 0

class Bodies extends HttpController {
  static input = { put: { limits: { bodySize: 2 ** 31 } } }

  /** Starts a measurement. */
  delete(): void {
    writeFileSync('/proc/self/clear_refs', '5')
    before = resident('VmRSS')
  }

  get(): number {
    return resident('VmHWM') - before
  }

  async post(): Promise<void> {
    await this.request.body()
  }

  async put(): Promise<void> {
    const { request } = this
    if (request.query('raw')) await saveFile(folder, 'upload', request.stream())
    else for await (const part of request.parts()) await saveFile(folder, 'upload', part.stream())
  }
}

const controller = { file: 'routes/index.ts', load: async () => ({ default: Bodies }) }
const app = createApp({ routes: { root: { name: '', controller } } })

export default { fetch: app.fetch, hostname: '127.0.0.1', maxRequestBodySize: 2 ** 31 }
