import { existsSync, statSync } from 'node:fs'
import { dirname, join, relative, resolve } from 'node:path'
import type { Option, OptionValues } from './command.ts'
import { Failure } from './failure.ts'
import { readJson } from './read-json.ts'

/** Where an app's files are, and how its routes are built. Paths are absolute. */
export interface Project {
  routes: string
  /** The folder with `main.ts`, `controllers/`, `views/` and `modules/`. */
  app: string
  out: string
  precedence: 'wildcard' | 'static'
}

export const projectOptions: Record<string, Option> = {
  routes: { value: '<dir>', description: 'The routes folder (routes)' },
  app: { value: '<dir>', description: 'The app folder (app, beside the routes folder)' },
  out: { value: '<file>', description: 'The manifest (routes.gen.ts, beside the routes folder)' },
  precedence: {
    value: '<wildcard|static>',
    description: 'Whether __ or a named sibling wins (wildcard)',
  },
}

/** Reads the command line's options, over the `dunder` member of package.json, over the defaults. */
export function readProject(options: OptionValues): Project {
  const settings = { ...packageSettings(), ...options }
  const path = (name: string, fallback: string): string => {
    if (settings[name] === '') throw new Failure(`The setting "${name}" is empty. Give a path.`, 2)
    return resolve(String(settings[name] ?? fallback).replaceAll('\\', '/'))
  }
  const { precedence = 'wildcard' } = settings
  if (precedence !== 'wildcard' && precedence !== 'static') {
    throw new Failure(`The precedence is "wildcard" or "static", not "${precedence}".`, 2)
  }
  const routes = path('routes', 'routes')
  const beside = (name: string): string => join(dirname(routes), name)
  const project: Project = {
    routes,
    app: path('app', beside('app')),
    out: path('out', beside('routes.gen.ts')),
    precedence,
  }
  checkOut(project)
  return project
}

function checkOut(project: Project): void {
  const { routes, out } = project
  const shown = displayPath(project, out)
  if (statSync(out, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Failure(`${shown} is a folder. Name a file with --out.`, 2)
  }
  if (out.startsWith(join(routes, '/'))) {
    throw new Failure(`${shown} would be read as a route. Put it outside the routes folder.`, 2)
  }
}

function packageSettings(): OptionValues {
  if (!existsSync('package.json')) return {}
  const { dunder = {} } = (readJson('package.json', 'package.json') ?? {}) as { dunder?: unknown }
  if (typeof dunder !== 'object' || !dunder || Array.isArray(dunder)) {
    throw new Failure('package.json: "dunder" must be an object, as in { "precedence": "static" }.')
  }
  for (const [name, value] of Object.entries(dunder)) {
    if (!Object.hasOwn(projectOptions, name)) {
      const known = Object.keys(projectOptions).join(', ')
      throw new Failure(`package.json: "dunder" has no setting "${name}". It has ${known}.`)
    }
    if (typeof value !== 'string') {
      throw new Failure(`package.json: "dunder.${name}" must be a string.`)
    }
  }
  return dunder as OptionValues
}

/** A file's name in messages and in the manifest: the same wherever the tool is run from. */
export function displayPath(project: Project, file: string): string {
  return relative(dirname(project.routes), file).replaceAll('\\', '/')
}
