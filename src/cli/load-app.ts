import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { createRoutedState } from '../app/create-app.ts'
import { stateOf } from '../core/app-state.ts'
import type { AppState, Manifest } from '../core/contracts.ts'
import { Failure } from './failure.ts'
import { loadDefault } from './load-module.ts'
import { displayPath, type Project } from './project.ts'

/** The app of `app/main.ts`, with its settings. A project without that file has one of its routes alone. */
export async function loadWholeApp(project: Project): Promise<AppState> {
  if (!existsSync(mainOf(project))) return loadRoutesAlone(project)
  const exported = await loadDefault(mainOf(project))
  try {
    return stateOf(exported)
  } catch {
    const main = displayPath(project, mainOf(project))
    throw new Failure(`${main} must default-export the app that createApp() returned.`)
  }
}

/** The same, but it makes do with the routes alone where the app cannot be had. */
export function loadApp(project: Project): Promise<AppState> {
  return loadWholeApp(project).catch((error: Error) => {
    if (!existsSync(mainOf(project))) throw error
    const main = displayPath(project, mainOf(project))
    console.warn(`Going on without the settings of ${main}. ${error.message}\n`)
    return loadRoutesAlone(project)
  })
}

async function loadRoutesAlone(project: Project): Promise<AppState> {
  return createRoutedState({ routes: await loadDefault<Manifest>(project.out) })
}

function mainOf(project: Project): string {
  return join(project.app, 'main.ts')
}
