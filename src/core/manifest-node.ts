import type { ControllerClass, ExceptionHandlerClass } from './controller.ts'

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
  /** Ignored. A manifest that an earlier version wrote may have it. */
  plain?: boolean
  error?: LazyModule<ExceptionHandlerClass>
  children?: ManifestNode[]
}
