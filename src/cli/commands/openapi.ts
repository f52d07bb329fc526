import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { documentOf } from '../../openapi/document.ts'
import type { OpenApiOptions } from '../../openapi/index.ts'
import { build } from '../build/build.ts'
import type { Command } from '../command.ts'
import { Failure } from '../failure.ts'
import { loadApp } from '../load-app.ts'
import { loadDefault } from '../load-module.ts'
import { displayPath, type Project, projectOptions, readProject } from '../project.ts'
import { readJson } from '../read-json.ts'
import { writeIfChanged } from '../write-file.ts'

const command: Command = {
  arguments: '[file.json]',
  description: 'Print the OpenAPI 3.1 document of the routes, or write it to a file',
  options: {
    server: { value: '<url>', description: 'Where the app is served, with any mount prefix' },
    strict: { description: 'Fail if anything could not be described' },
    check: { description: 'Write nothing, and fail if the file is out of date' },
    ...projectOptions,
  },
  async run({ server, strict, check, ...options }, [file, extra]) {
    if (extra) throw new Failure('Name one file, or none to print the document.', 2)
    if (check && !file) throw new Failure('--check needs the file to compare with.', 2)
    if (file) checkTarget(file)
    const project = readProject(options)
    for (const warning of build(project).warnings) console.warn(`Warning: ${warning}\n`)

    const settings = await loadSettings(project)
    const warnings: string[] = []
    const document = await documentOf(await loadApp(project), {
      ...settings,
      info: { ...packageInfo(), ...settings.info },
      ...(typeof server === 'string' && { servers: [{ url: server }] }),
      onWarning: (message) => warnings.push(message),
    }).catch((error: Error) => {
      throw new Failure(`The document could not be made: ${error.message}`)
    })
    for (const warning of warnings) console.warn(`Warning: ${warning}\n`)
    if (strict && warnings.length) throw new Failure('With --strict, a warning is a failure.')

    const text = `${JSON.stringify(document, null, 2)}\n`
    if (!file) process.stdout.write(text)
    else if (check) checkCurrent(file, text)
    else console.log(`${file} ${writeIfChanged(file, text) ? 'written' : 'is up to date'}`)
    return undefined
  },
}

export default command

/** A slip such as `dunder openapi package.json` must not cost the user a file. */
function checkTarget(file: string): void {
  if (!file.endsWith('.json')) throw new Failure('The document is JSON. Name a .json file.', 2)
  const existing = existsSync(file) ? readFileSync(file, 'utf8').trim() : ''
  if (existing && !/"openapi"\s*:\s*"3\./.test(existing)) {
    throw new Failure(`${file} is not an OpenAPI document. Name another file, or delete it first.`)
  }
}

function checkCurrent(file: string, text: string): void {
  // Compared as data, since a formatter may have been over the file.
  const written = existsSync(file) && `${JSON.stringify(readJson(file, file), null, 2)}\n`
  if (written !== text) throw new Failure(`${file} is out of date. Run: dunder openapi ${file}`)
}

async function loadSettings(project: Project): Promise<OpenApiOptions> {
  const file = join(project.app, 'openapi.ts')
  const settings = existsSync(file) ? await loadDefault<unknown>(file) : {}
  if (typeof settings === 'object' && settings) return settings
  throw new Failure(`${displayPath(project, file)} must default-export an object of options.`)
}

function packageInfo(): OpenApiOptions['info'] {
  const found = existsSync('package.json') && readJson('package.json', 'package.json')
  const { name, version, description } = (found || {}) as Record<string, string | undefined>
  return {
    ...(name && { title: name }),
    ...(version && { version }),
    ...(description && { description }),
  }
}
