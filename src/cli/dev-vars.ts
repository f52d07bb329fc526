import { existsSync, readFileSync } from 'node:fs'
import { parse } from 'dotenv'
import { Failure } from './failure.ts'

export const devVarsFile = '.dev.vars'

/**
 * The variables of `.dev.vars` for Deno, Bun or Node, read with the parser that wrangler uses.
 * Each runtime's `--env-file` has rules of its own, and would expand the `$` in a secret.
 */
export function devVars(): Record<string, string> {
  if (!existsSync(devVarsFile)) return {}
  const variables = Object.entries(parse(readText()))
  const kept = variables.filter(([name, value]) => {
    if ((process.env[name] ?? value) === value) return true
    console.warn(`Warning: ${name} is set in the environment, which wins over ${devVarsFile}.`)
    return false
  })
  return Object.fromEntries(kept)
}

function readText(): string {
  let bytes: Buffer
  try {
    bytes = readFileSync(devVarsFile)
  } catch (error) {
    throw new Failure(`Cannot read ${devVarsFile}. ${(error as Error).message}`)
  }
  const encoding = wideEncodingOf(bytes)
  if (encoding) throw new Failure(`${devVarsFile} is saved as ${encoding}. Save it as UTF-8.`)
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes)
  } catch {
    console.warn(`Warning: ${devVarsFile} has bytes that are not UTF-8. Save it as UTF-8.`)
    return new TextDecoder().decode(bytes)
  }
}

function wideEncodingOf(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4)
  if (start === 'fffe0000' || start === '0000feff') return 'UTF-32'
  // With no byte-order mark, the zero bytes give it away.
  return /^(?:fffe|feff)/.test(start) || bytes.includes(0) ? 'UTF-16' : undefined
}
