/** What the Worker tells the tool: a piece of output, or the exit code, which comes last. */
type Frame = ['stdout' | 'stderr', text: string] | ['exit', code: number]

export const secretHeader = 'Dunder-Secret'

/**
 * The Worker that runs one command. It has the named exports of the real one, since its bindings
 * may need those classes, but none of its handlers.
 *
 * Frames travel as lines of the console, to stay in order with the app's own. They are encoded
 * because wrangler drops lines that look like workerd's, and can cut a character in two.
 */
export function workerSource(main: string, configuredMain: string, digest: string): string {
  return `import { runCommand } from 'dunder/command'
import app from ${main}
export * from ${configuredMain}

const digest = '${digest}'
let isSpent = false

export default {
  async fetch(request, env) {
    const secret = new TextEncoder().encode(request.headers.get('${secretHeader}') ?? '')
    const hashed = new Uint8Array(await crypto.subtle.digest('SHA-256', secret))
    if (isSpent || btoa(String.fromCharCode(...hashed)) !== digest) {
      return new Response(null, { status: 403 })
    }
    isSpent = true
    const { log } = console
    const send = (kind) => (value) => log(digest + encodeURIComponent(JSON.stringify([kind, value])))
    const options = { env, stdout: send('stdout'), stderr: send('stderr') }
    send('exit')(await runCommand(app, await request.json(), options))
    return new Response()
  },
}
`
}

/** The frame that a line of the Worker's console holds, if it holds one. */
export function readFrame(line: string, digest: string): Frame | undefined {
  return line.startsWith(digest)
    ? JSON.parse(decodeURIComponent(line.slice(digest.length)))
    : undefined
}
