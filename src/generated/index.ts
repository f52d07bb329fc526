// What `routes.gen.ts` imports. That file is rewritten by each version of the tool, so these names
// are not public and may change with it.

export type { FitsReturns } from '../core/returns-types.ts'
export { declaredRoutes } from '../routing/declared/finder.ts'
