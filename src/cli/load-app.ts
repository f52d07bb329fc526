import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { createRoutedState } from '../app/create-app.ts'
import { stateOf } from '../core/app-state.ts'
import type { AppState, Manifest } from '../core/contracts.ts'
import { loadDefault } from './load-module.ts'
import { displayPath, type Project } from './project.ts'

/** The app of `app/main.ts`, with its settings; or, where that cannot be had, one of the routes alone. */
export async function loadApp(project: Project): Promise<AppState> {
  const main = join(project.app, 'main.ts')
  if (existsSync(main)) {
    try {
      return stateOf(await loadDefault(main))
    } catch (error) {
      console.warn(
        `Going on without the settings of ${displayPath(project, main)}. ${(error as Error).message}\n`,
      )
    }
  }
  return createRoutedState({ routes: await loadDefault<Manifest>(project.out) })
}
