import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { type Build, build } from '../build/build.ts'
import { type RouteTree, scanRoutes, walk } from '../build/scan.ts'
import { reportBuild } from '../build/watch.ts'
import type { Command } from '../command.ts'
import { Failure } from '../failure.ts'
import { displayPath, type Project, projectOptions, readProject } from '../project.ts'
import { explainFileErrors } from '../scaffold/file-errors.ts'
import { type RouteFile, routeFile } from '../scaffold/route-file.ts'

const command: Command = {
  arguments: '<path>',
  description: 'Write the route file for a path, such as /companies/__/invoices',
  options: { public: { description: 'Say that its get() needs no guard' }, ...projectOptions },
  async run(options, [path, ...rest]) {
    if (!path || rest.length) {
      throw new Failure('Name one path, as in: dunder add /companies/__/invoices', 2)
    }
    const project = readProject(options)
    const access = options.public ? 'public' : requiresGuards(project) ? 'undecided' : 'unstated'
    const route = routeFile(project.routes, path, access)
    const taken = controllerAt(scanRoutes(project), route.path)
    if (taken) throw new Failure(`${displayPath(project, taken)} already answers ${route.path}.`)

    const shown = displayPath(project, route.file)
    const built = explainFileErrors(shown, () => addAndBuild(project, route))
    console.log(`${shown} written`)
    reportBuild(project, built)
    if (access === 'undecided') {
      console.log(
        `\nNext, say who may call it: give it a guard, or mark it public. The file shows how.`,
      )
      console.log(
        'Unless a guard above covers it, it answers 500 and fails dunder check until then.',
      )
    }
    return undefined
  },
}

/** Read from the entry's text, since this command runs none of the app's code. It only chooses a hint. */
function requiresGuards(project: Project): boolean {
  const main = join(project.app, 'main.ts')
  return existsSync(main) && /\brequireGuards\s*:\s*true\b/.test(readFileSync(main, 'utf8'))
}

/** The build is the judge of what may be a route, so the file is tried and taken back if it fails. */
function addAndBuild(project: Project, { path, file, source }: RouteFile): Build {
  const created = firstMissing(file)
  try {
    mkdirSync(dirname(file), { recursive: true })
    writeFileSync(file, source, { flag: 'wx' })
    if (controllerAt(scanRoutes(project), path) !== file) {
      const shown = displayPath(project, file)
      throw new Failure(`${shown} would not answer ${path}: its name is reserved. Choose another.`)
    }
    return build(project)
  } catch (error) {
    if (created && existsSync(created)) rmSync(created, { recursive: true })
    throw error instanceof Failure ? new Failure(`${error.message}\nNothing was written.`) : error
  }
}

/** The highest folder on the way to a file that is not there yet, or else the file, if it is not. */
function firstMissing(path: string): string | undefined {
  return existsSync(path) ? undefined : (firstMissing(dirname(path)) ?? path)
}

function controllerAt({ root }: RouteTree, path: string): string | undefined {
  return [...walk(root)].find(([node]) => node.path === path)?.[0].controllers[0]
}

export default command
