import { pathToFileURL } from 'node:url'
import type { Probe } from './workloads.ts'

export interface Fetcher {
  fetch(request: Request): Response | Promise<Response>
}

const encoded: Record<string, Uint8Array<ArrayBuffer>> = {}

export function requestOf(
  { method, path, headers, body }: Probe,
  origin = 'http://localhost',
): Request {
  // A server receives bytes. A string would be handed back by `text()` without any decoding.
  if (body) encoded[body] ??= new TextEncoder().encode(body)
  const bytes = (body && encoded[body]) || null
  return new Request(origin + path, { method, headers, body: bytes, redirect: 'manual' })
}

export async function loadApp(entry: string): Promise<Fetcher> {
  return (await import(pathToFileURL(entry).href)).default
}

/** Throws unless a contender answers a probe rightly: a fast wrong answer is worth nothing. */
export async function checkAnswer(name: string, probe: Probe, response: Response): Promise<void> {
  const { method, path, status, answer } = probe
  const text = await response.text()
  if (response.status === status && (answer === undefined || text === answer)) return
  throw new Error(
    `${name} answered ${method} ${path} with ${response.status} ${text}, not ${status} ${answer ?? ''}`,
  )
}
