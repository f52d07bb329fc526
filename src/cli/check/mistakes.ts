import type { AppState, ChainStep, ControllerUse } from '../../core/contracts.ts'
import { alwaysGuards, unguardedMessage } from '../../core/guards/require-guards.ts'
import { controllerMistakes } from '../../core/mistakes/controller.ts'
import { accessSteps } from '../../routing/access.ts'
import { type CatalogueEntry, catalogue } from '../../routing/catalogue.ts'
import { loadFailures, reasonOf } from './modules.ts'
import { standIn } from './stand-in.ts'

export interface Checked {
  entries: CatalogueEntry[]
  /** Each names its file and its remedy. */
  mistakes: string[]
}

/** Composes every route of an app, and finds what would make one refuse to serve. No request is made. */
export async function checkApp(app: AppState): Promise<Checked> {
  const failures = await loadFailures(app.routes)
  const found = failures.map(({ file, reason }) =>
    reason.startsWith(file) ? reason : `${file} cannot be loaded: ${reason}`,
  )
  const entries = await catalogue(app, (error) => {
    const isKnown = failures.some(({ reason }) => reason === reasonOf(error))
    if (!isKnown) found.push(...reasonOf(error).split('\n'))
  })
  const steps = entries.flatMap(({ route }) =>
    Object.values(route.chains).flatMap((chain) => chain?.steps ?? []),
  )
  const mistakes = [
    ...found,
    ...[...new Set(steps)].flatMap(stepMistakes),
    ...app.honoRoutes.flatMap(({ method, handler }) =>
      method === 'ALL' ? uncalled(handler, 'app.use') : [],
    ),
    ...(app.requireGuards ? entries.flatMap((entry) => unguarded(app, entry)) : []),
  ]
  return { entries, mistakes: [...new Set(mistakes)].sort() }
}

function unguarded(app: AppState, entry: CatalogueEntry): string[] {
  return [...entry.endpoints]
    .filter(
      ([verb, { rules }]) => !rules?.public && !accessSteps(app, entry, verb).some(alwaysGuards),
    )
    .map(([, endpoint]) => unguardedMessage(endpoint))
}

function stepMistakes({ listed, makes = [] }: ChainStep): string[] {
  return [...(listed ? uncalled(listed.middleware, listed.file) : []), ...makes.flatMap(ofInstance)]
}

function ofInstance({ Controller, file, hooks }: ControllerUse): string[] {
  try {
    return controllerMistakes(new Controller(standIn()), file, hooks)
  } catch {
    // A constructor that needs a real request is checked at its first one.
    return []
  }
}

/** Finds `cors` where `cors()` was meant. Only a function that takes no `next` can be that. */
function uncalled(middleware: (...args: never) => unknown, where: string): string[] {
  if (middleware.length > 1) return []
  const returnsFunction = (...args: unknown[]): boolean => {
    try {
      const result: unknown = Reflect.apply(middleware, undefined, args)
      if (result instanceof Promise) result.catch(() => {})
      return typeof result === 'function' && result !== args[0]
    } catch {
      return false
    }
  }
  if (!returnsFunction() && !returnsFunction(standIn())) return []
  const { name } = middleware
  return [`${where}: ${name} makes middleware, and is not itself any. Call it: ${name}().`]
}
