import { runTool, variableFlags } from '../runtimes.ts'
import { writeEntry } from './entry.ts'

const tools = { deno: ['deno', 'run', '--allow-all'], bun: ['bun', 'run'] }

/** Runs a command in a process of Deno's or Bun's, which shares this one's terminal and opens no port. */
export function runInProcess(
  main: string,
  words: string[],
  runtime: keyof typeof tools,
): Promise<number> {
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
  return runTool([...tools[runtime], ...variableFlags(), entry])
}
