import { Failure } from '../failure.ts'
import { displayPath, type Project } from '../project.ts'
import { scanModules, scanNamed } from './app-files.ts'
import type { RouteTree } from './scan.ts'
import {
  lazyMembers,
  lazyModule,
  objectLines,
  quote,
  type Section,
  typeMembers,
} from './section.ts'

/** The file of commands and the classes it can refer to, as lazy imports. Nothing, for an app with neither. */
export function commandsSection({ commands: files }: RouteTree, project: Project): Section {
  const classes = scanNamed(project, 'commands')
  if (!files.length && !classes.size) return {}
  if (files.length > 1) {
    const names = files.map((file) => displayPath(project, file)).join(' and ')
    throw new Failure(`${names} both declare the commands.\nKeep one.`)
  }
  const json = files.find((file) => file.endsWith('.json'))
  if (json) {
    throw new Failure(
      `${displayPath(project, json)} cannot declare commands.\nWrite them in cli.routes.ts, with defineCommands.`,
    )
  }
  const modules = scanModules(project).flatMap(({ name, services }) =>
    services ? `${quote(name)}: { services: ${lazyModule(project, services)} },` : [],
  )
  return {
    // An augmentation needs its module imported.
    imports: ["import type {} from 'dunder/command'"],
    types: { 'dunder/command': { Commands: typeMembers(project, classes) } },
    members: objectLines('commands', [
      ...files.map((file) => `definitions: ${lazyModule(project, file)},`),
      ...objectLines('controllers', lazyMembers(project, classes)),
      ...objectLines('modules', modules),
    ]),
  }
}
