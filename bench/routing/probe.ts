import { pathToFileURL } from 'node:url'
import type { Probe } from './workloads.ts'

export interface Fetcher {
  fetch(request: Request): Response | Promise<Response>
}

export function requestOf(
  { method, path, headers, body }: Probe,
  origin = 'http://localhost',
): Request {
  return new Request(origin + path, { method, headers, body: body ?? null, redirect: 'manual' })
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
