import { join } from 'node:path'
import { createApp } from 'dunder'
import { defineCommands, runCommand } from 'dunder/command'
import { expect } from 'vitest'
import { loadDefault } from '../../src/cli/load-module.ts'
import { projectOf } from '../support/project.ts'

/** Runs an app's commands in process. `run` gives the exit code, stdout and stderr. */
function runnerOf(app) {
  const run = async (line, env?) => {
    const [out, err] = [[], []]
    const code = await runCommand(app, line, {
      env,
      stdout: (text) => out.push(text),
      stderr: (text) => err.push(text),
    })
    return { code, out: out.join('\n'), err: err.join('\n') }
  }
  return {
    app,
    run,
    /** What a command that must succeed returned. */
    async data(line) {
      const { code, out, err } = await run(line)
      expect(code, err).toBe(0)
      return JSON.parse(out)
    },
    /** The exit code and the first line of stderr, of a command that must print nothing. */
    async refusal(line) {
      const { code, out, err } = await run(line)
      expect(out).toBe('')
      return `${code} ${err.split('\n')[0]}`
    },
  }
}

/** An app whose routes/cli.routes.ts is this function. */
export function commandsOf(define, options = {}) {
  const load = async () => ({ default: defineCommands(define) })
  const definitions = { file: 'routes/cli.routes.ts', load }
  const commands = { definitions, controllers: {}, modules: {} }
  return runnerOf(createApp({ routes: { root: { name: '' }, commands }, ...options }))
}

/** An app from source files, through the real `dunder build`. */
export async function builtCommands(files) {
  const project = projectOf({ 'routes/.keep': '', ...files })
  const { status, stderr } = project.dunder('build')
  expect(status, stderr).toBe(0)
  const routes = await loadDefault(join(project.root, 'routes.gen.ts'))
  return { ...project, ...runnerOf(createApp({ routes })) }
}
