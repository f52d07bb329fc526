import type { AppState } from '../core/contracts.ts'
import { ServerError } from '../http/errors.ts'
import { ownValue } from '../primitives/own-value.ts'
import type { ViewModule } from './types.ts'

/** The manifest's `views`. */
type ViewFiles = Record<string, { file: string; load(): Promise<Partial<ViewModule>> }>

export async function loadView({ routes }: AppState, name: string): Promise<ViewModule> {
  const views = (routes.views ?? {}) as ViewFiles
  const source = ownValue(views, name)
  if (!source) {
    // The name goes in the cause, which the log shows and the client does not see.
    const advice = 'Check the name, give its file a default export, and run `dunder build`.'
    const cause = new Error(`There is no view ${JSON.stringify(name)}. ${advice}`)
    throw new ServerError('The page has no view', { code: 'view_not_found', cause })
  }
  const loaded = await source.load()
  if (typeof loaded.default !== 'function') {
    throw new TypeError(`${source.file} must default-export a component`)
  }
  if (loaded.toJson !== undefined && typeof loaded.toJson !== 'function') {
    throw new TypeError(`${source.file}: toJson must be a function of the view's data`)
  }
  return loaded as ViewModule
}
