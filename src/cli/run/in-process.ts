import { buildForNode } from '../bundle/local.ts'
import { devVars } from '../dev-vars.ts'
import { runTool } from '../runtimes.ts'
import { writeEntry } from './entry.ts'

const tools = {
  deno: ['deno', 'run', '--allow-all'],
  bun: ['bun', 'run'],
  node: ['node', '--enable-source-maps'],
}

/** Runs a command in a process of the runtime's, which shares this one's terminal and opens no port. */
export async function runInProcess(
  main: string,
  words: string[],
  runtime: keyof typeof tools,
): Promise<number> {
  const variables = devVars()
  // The words are in the file, where no runtime or shell can take one for its own.
  // The exit is forced, since a singleton's open connection would keep the process alive.
  const entry = writeEntry(
    main,
    (specifier) => `import process from 'node:process'
import { runCommand } from 'dunder/command'
import app from ${specifier(main)}

process.exit(await runCommand(app, ${JSON.stringify(words)}))
`,
  )
  const script = runtime === 'node' ? await buildForNode(entry) : entry
  return runTool([...tools[runtime], script], { env: () => variables })
}
