import type { Injector, StateKey } from '../contracts.ts'

/** The module of `app/modules/` whose controller or command is running. */
export const currentModule: StateKey<{ name: string; services: Injector | undefined } | undefined> =
  Symbol()
