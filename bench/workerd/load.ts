// A closed-loop HTTP/1.1 client on bare sockets. Node's own is slower than the servers it would load.
import { connect } from 'node:net'
import type { Probe } from '../routing/workloads.ts'

const connections = 8

/** Sends the probes in turn to a loopback port for a time, and gives the answers a second. */
export async function load(port: number, probes: Probe[], milliseconds: number): Promise<number> {
  const messages = probes.map(messageOf)
  const start = performance.now()
  let sent = 0
  const drive = (): Promise<void> =>
    new Promise((resolve, reject) => {
      const socket = connect({ host: '127.0.0.1', port, noDelay: true }).setEncoding('latin1')
      let received = ''
      let at = 0
      const send = (): void => {
        received = ''
        at = sent++ % probes.length
        socket.write(messages[at] as string)
      }
      socket.setTimeout(10_000, () => socket.destroy(new Error('No answer in 10 s')))
      socket.on('connect', send).on('error', reject)
      socket.on('close', () => reject(new Error('The server hung up')))
      socket.on('data', (chunk) => {
        received += chunk
        if (!isWhole(received)) return
        if (!received.startsWith(`HTTP/1.1 ${probes[at]?.status}`)) {
          socket.destroy(new Error(`${probes[at]?.path} was answered with ${received}`))
        } else if (performance.now() - start < milliseconds) send()
        else {
          resolve()
          socket.destroy()
        }
      })
    })
  await Promise.all(Array.from({ length: connections }, drive))
  return (sent * 1000) / (performance.now() - start)
}

function messageOf({ method, path, headers, body }: Probe): string {
  const length = body === undefined ? {} : { 'content-length': Buffer.byteLength(body) }
  const fields = Object.entries({ host: 'localhost', ...headers, ...length })
  const head = fields.map(([name, value]) => `${name}: ${value}\r\n`).join('')
  return `${method} ${path} HTTP/1.1\r\n${head}\r\n${body ?? ''}`
}

function isWhole(response: string): boolean {
  const headEnd = response.indexOf('\r\n\r\n')
  if (headEnd < 0) return false
  const length = /^content-length: (\d+)/im.exec(response)?.[1]
  if (length === undefined) return response.endsWith('\r\n0\r\n\r\n')
  return response.length >= headEnd + 4 + Number(length)
}
