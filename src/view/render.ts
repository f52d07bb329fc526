import { createContext, type FC, jsx, useContext } from 'hono/jsx'
import type { JSX } from 'hono/jsx/jsx-runtime'
import { HtmlEscapedCallbackPhase, type HtmlEscapedString, resolveCallback } from 'hono/utils/html'
import type { AppState } from '../core/contracts.ts'
import type { Scope } from '../core/scope-types.ts'
import { loadView } from './load.ts'
import type { SubviewProps, ViewModule, ViewName } from './types.ts'

/** What the components of one rendering share. */
export interface Stage {
  app: AppState
  /** Missing when a view is rendered outside a request. */
  scope?: Scope
}

const StageContext = /* @__PURE__ */ createContext<Stage | undefined>(undefined)

export async function renderView(module: ViewModule, data: object, stage: Stage): Promise<string> {
  const root = element(StageContext.Provider, { value: stage }, elementOf(module, data))
  const markup = await resolveCallback(root, HtmlEscapedCallbackPhase.Stringify, false, {})
  return `${markup}`.replace(/^(?=<html[ >])/, '<!doctype html>')
}

/**
 * Renders a view inside another by its name, and loads it only then. Its children are passed on,
 * so the view may be a layout.
 *
 * @example
 * <Subview name="news:menu/submenu" data={{ current: 'archive' }} />
 */
export function Subview<Name extends ViewName>(props: SubviewProps<Name>): JSX.Element {
  const { name, data, children } = props as { name: string; data?: object; children?: unknown }
  const given = children === undefined ? { ...data } : { ...data, children }
  return loadView(useStage('<Subview>').app, name).then((module) => elementOf(module, given))
}

/**
 * The request that the view is answering. In an async component, call it before the first `await`.
 *
 * @example
 * const isCurrent = useScope().request.path === href
 */
export function useScope(): Scope {
  const { scope } = useStage('useScope()')
  if (!scope) throw new TypeError('useScope() needs a request: give render() a scope, not the app')
  return scope
}

function useStage(user: string): Stage {
  const stage = useContext(StageContext)
  if (stage) return stage
  throw new TypeError(`${user} works only inside a view(), and before a component's first await`)
}

/** The data is not passed as props, from which JSX would take a member named `key`. */
function elementOf({ default: Component }: ViewModule, data: object): HtmlEscapedString {
  return element((() => Component(data)) as FC, {})
}

/** Hono types the nodes that it makes otherwise than the nodes that it takes. */
const element = jsx as unknown as <Props>(
  component: FC<Props>,
  props: Props,
  ...children: HtmlEscapedString[]
) => HtmlEscapedString
