// Serves FOLDER's files in one of several ways. Run by suites/download.ts, on Bun or Deno.
import { download } from 'dunder/download'
import { localFile } from 'dunder/fs'

type Fetch = (request: Request) => Response | Promise<Response>

declare const Bun: {
  file(path: string): Blob
  serve(options: { hostname: string; port: number; fetch: Fetch }): { port: number }
}
declare const Deno: {
  open(path: string): Promise<{ readable: ReadableStream }>
  serve(
    options: { hostname: string; port: number; onListen(): void },
    fetch: Fetch,
  ): {
    addr: { port: number }
  }
}

const [folder, way] = process.argv.slice(2) as [string, keyof typeof ways]
const onBun = 'Bun' in globalThis

const ways = {
  async runtime(_: Request, name: string): Promise<Response> {
    const path = `${folder}/${name}`
    return new Response(onBun ? Bun.file(path) : (await Deno.open(path)).readable)
  },
  plain: (request: Request, name: string) => download(request, localFile(folder, name)),
  watched: (request: Request, name: string) =>
    download(request, localFile(folder, name), { onFinish() {} }),
}

let peak = 0
const sample = (): number => {
  const now = process.memoryUsage.rss()
  peak = Math.max(peak, now)
  return now
}
setInterval(sample, 20)

const fetch: Fetch = (request) => {
  const name = new URL(request.url).pathname.slice(1)
  return name === 'memory' ? Response.json({ now: sample(), peak }) : ways[way](request, name)
}
const address = { hostname: '127.0.0.1', port: 0 }
const { port } = onBun
  ? Bun.serve({ ...address, fetch })
  : Deno.serve({ ...address, onListen() {} }, fetch).addr
console.log(`${port}`)
