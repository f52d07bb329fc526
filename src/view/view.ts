import { appStateKey, stateOf } from '../core/app-state.ts'
import type { Exchange } from '../core/contracts.ts'
import { isDataGranted } from '../core/permissions.ts'
import { exchangeOf, findExchange } from '../core/scope.ts'
import {
  type AnyScope,
  type App,
  type Responder,
  respond,
  type Scope,
} from '../core/scope-types.ts'
import { ForbiddenError } from '../http/errors.ts'
import { html, withType } from '../http/responses.ts'
import { loadView } from './load.ts'
import { renderView, type Stage } from './render.ts'
import type {
  NamesAfter,
  PrefixOf,
  ViewArguments,
  ViewData,
  ViewFolder,
  ViewName,
} from './types.ts'

/** A view and its data. Nothing is loaded or rendered until it is returned or `render` is called. */
export class View implements Responder {
  readonly name: string
  readonly data: object
  readonly #init: ResponseInit

  constructor(name: string, data: object = {}, init: ResponseInit = {}) {
    if (typeof name !== 'string') throw new TypeError(`A view's name is text, not ${typeof name}`)
    if (typeof data !== 'object' || !data) {
      throw new TypeError(`The data of the view ${name} must be an object of its props`)
    }
    this.name = name
    this.data = data
    this.#init = init
  }

  /**
   * The HTML, for an email or a fragment. Pass a handler's argument or a controller, or, outside a
   * request, the app.
   *
   * @example
   * const body = await view('mail/reminder', { invoice }).render(this)
   */
  async render(from: AnyScope | App): Promise<string> {
    const stage = stageOf(from)
    return renderView(await loadView(stage.app, this.name), this.data, stage)
  }

  async [respond](scope: Scope, status = 200): Promise<Response> {
    const exchange = exchangeOf(scope)
    const module = await loadView(exchange.app, this.name)
    const init = { status, ...this.#init }
    // A route's permissions were written with its own view in mind, not an error page's data.
    const asData =
      status < 400 ? await isDataGranted(exchange) : module.toJson && (await isOpen(exchange))
    if (!asData) return html(await renderView(module, this.data, stageOf(scope)), init)

    const shown = module.toJson ? await module.toJson(this.data, scope) : this.data
    const headers = new Headers(init.headers)
    headers.delete('Content-Type')
    return withType('application/json', JSON.stringify(shown ?? null), { ...init, headers })
  }
}

/**
 * Answers with a component of `app/views/`, or of a module's `views/` as in `news:base`.
 *
 * @example
 * return view('pages/home', { title: 'Welcome' })
 * return view('invoices/form', { errors }, { status: 422 })
 */
export function view<Name extends ViewName>(
  name: Name,
  ...[data, init]: ViewArguments<ViewData<Name>>
): View {
  return new View(name, data as object | undefined, init)
}

/** `view()`, for the names in one folder. */
type FolderView<Folder extends string> = <Name extends NamesAfter<PrefixOf<Folder>>>(
  name: Name,
  ...rest: ViewArguments<ViewData<`${PrefixOf<Folder>}${Name}`>>
) => View

/**
 * Makes a `view()` whose names are read from one folder.
 *
 * @example
 * export default class Admin extends HttpController<'/admin'> {
 *   view = viewsIn('admin')
 *   get() { return this.view('login') }      // app/views/admin/login.tsx
 * }
 */
export function viewsIn<Folder extends ViewFolder>(folder: Folder): FolderView<Folder> {
  const prefix = `${folder}`.replace(/(?<![:/])$/, '/')
  return (name, ...[data, init]) => new View(prefix + name, data as object | undefined, init)
}

function stageOf(from: AnyScope | App): Stage {
  if (from && appStateKey in from) return { app: stateOf(from) }
  const exchange = findExchange(from)
  if (!exchange) throw new TypeError("render() takes a handler's argument, a controller or the app")
  return { app: exchange.app, scope: exchange.scope }
}

/** `isDataGranted` for an error page, which may be answering that function's own refusal. */
async function isOpen(exchange: Exchange): Promise<boolean> {
  try {
    return await isDataGranted(exchange)
  } catch (error) {
    if (error instanceof ForbiddenError) return false
    throw error
  }
}
