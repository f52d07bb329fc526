import type { ControllerClass, ExceptionHandlerClass } from '../app/controller.ts'
import type { Layer } from '../app/route.ts'

/** A module that is loaded when a request first needs it. */
export interface LazyModule<Default> {
  file: string
  load: () => Promise<{ default: Default }>
}

/** One folder or file of `routes/`. */
export interface ManifestNode {
  /** The segment as a path literal spells it: `companies`, `__`, `__slug`, `__...path`. */
  name: string
  controller?: LazyModule<ControllerClass>
  /** Whether the controller's source uses `this` only for what every controller has. */
  plain?: boolean
  error?: LazyModule<ExceptionHandlerClass>
  children?: ManifestNode[]
}

/** What `dunder build` writes to `routes.gen.ts`. Its shape is private to one version of Dunder. */
export interface Manifest {
  root: ManifestNode
  /** Present only when the app has declared routes, so that no other app bundles their code. */
  groups?: Layer
  /** For `dunder/view`, which knows the shape. */
  views?: object
  /** For `dunder/command`, which knows the shape. */
  commands?: object
}

export async function loadClass<Class>({ file, load }: LazyModule<Class>): Promise<Class> {
  const loaded = (await load()).default
  if (typeof loaded !== 'function') throw new TypeError(`${file} must default-export a class`)
  return loaded
}
