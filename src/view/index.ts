export { type ListData, type ListJson, listJson } from './list.ts'
export { Subview, useScope } from './render.ts'
export type { ViewData, ViewName, Views } from './types.ts'
export { type View, view, viewsIn } from './view.ts'
