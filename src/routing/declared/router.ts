import type { MiddlewareHandler } from 'hono'
import { type Verb, verbs } from '../../core/verbs.ts'
import {
  joinPatterns,
  type Pattern,
  parsePattern,
  withoutRoot,
} from '../../match/patterns/parse.ts'
import { placeholderOf } from '../../match/patterns/placeholders.ts'
import { checkOptions } from '../options.ts'
import { conditionOf } from './conditions.ts'
import type {
  AnyTarget,
  DeclarationOptions,
  Group,
  RouteDeclaration,
  RouteList,
  RouterState,
  Scoped,
} from './group.ts'
import type {
  Definition,
  ErrorOptions,
  Methods,
  MiddlewareOptions,
  RouteOptions,
  Router,
} from './router-types.ts'
import { checkTarget } from './targets.ts'

type Rest<Options> = [target: AnyTarget] | [options: Options, target: AnyTarget]

/** Where a router stands in its group. */
interface Position {
  prefix: string
  /** The routers that it is bound in, and then itself. */
  routers: readonly RouterState[]
}

const conditionKeys = ['domain', 'scheme']

/** The one implementation of `Router`. The other ways of declaring routes are callers of it. */
export class GroupRouter {
  readonly group: Group
  readonly #list: RouteList
  readonly #prefix: string
  readonly #routers: Position['routers']
  /** Definitions that are still running. */
  readonly #pending: unknown[]

  private constructor(group: Group, list: RouteList, position: Position, pending: unknown[]) {
    this.group = group
    this.#list = list
    this.#prefix = position.prefix
    this.#routers = position.routers
    this.#pending = pending
  }

  /** Runs definitions to their end, and returns the routes they declared. */
  static async run(
    group: Group,
    definitions: readonly Definition[],
    position: Position = { prefix: '', routers: [{ hasRoutes: false }] },
  ): Promise<RouteList> {
    const list: RouteList = { routes: [], deferred: [] }
    const pending: unknown[] = []
    const router = new GroupRouter(group, list, position, pending)
    for (const define of definitions) {
      router.#define(define)
      while (pending.length) await Promise.all(pending.splice(0))
    }
    checkNames(list.routes, group)
    return list
  }

  get = this.#shorthand('GET')
  head = this.#shorthand('HEAD')
  post = this.#shorthand('POST')
  put = this.#shorthand('PUT')
  patch = this.#shorthand('PATCH')
  delete = this.#shorthand('DELETE')
  options = this.#shorthand('OPTIONS')
  any = this.#shorthand('ANY')

  capture(methods: Methods, pattern: string, ...rest: Rest<DeclarationOptions>): void {
    const [options, target] = readRest(rest, `The route ${pattern}`)
    const { middleware = [], permissions = {} } = options
    if (!Array.isArray(middleware))
      throw new TypeError(
        `The route ${pattern} must list its middleware, as in middleware: [check].`,
      )
    const checks = Object.values(permissions).filter((check) => typeof check !== 'boolean')
    for (const each of [target, ...middleware, ...checks]) checkTarget(each, this.group)
    this.#noteRoutes()
    this.#list.routes.push({
      methods: toVerbs(methods),
      pattern: this.parse(pattern),
      options,
      target,
      applies: conditionOf(options),
      routers: this.#routers,
    })
  }

  bind(prefix: string, define: Definition, ...extra: unknown[]): unknown {
    if (extra.length)
      throw new TypeError(
        `bind('${prefix}') takes one function and no options. Call use() or middleware() in that function.`,
      )
    const position = {
      prefix: this.#join(withoutRoot(prefix)),
      routers: [...this.#routers, { hasRoutes: false }],
    }
    return new GroupRouter(this.group, this.#list, position, this.#pending).#define(define)
  }

  /** Like `bind` with a prefix of names, but `define` waits for a request that nothing else there takes. */
  defer(prefix: string, label: string, define: (router: GroupRouter) => unknown): void {
    const position = { prefix: this.#join(prefix), routers: this.#routers }
    const declare = (): Promise<RouteList> =>
      GroupRouter.run(this.group, [define as unknown as Definition], position)
    this.#noteRoutes()
    this.#list.deferred.push({ prefix: this.parse(prefix), start: this.depth, label, declare })
  }

  middleware(methods: Methods, pattern: string, ...rest: Rest<MiddlewareOptions>): void {
    this.group.before.push(this.#middleware('middleware', methods, pattern, rest))
  }

  after(methods: Methods, pattern: string, ...rest: Rest<MiddlewareOptions>): void {
    this.group.after.push(this.#middleware('after', methods, pattern, rest))
  }

  use(...all: MiddlewareHandler[]): void {
    const router = this.#routers.at(-1) as RouterState
    for (const middleware of all)
      this.group.use.push(this.#scoped('ANY', '/(:root)', { middleware, router }))
  }

  onError(...args: [AnyTarget] | [string, ...Rest<ErrorOptions>]): void {
    const [pattern, ...rest] = args.length === 1 ? (['/', args[0]] as const) : args
    if (typeof pattern !== 'string')
      throw new TypeError("onError() takes a pattern before its options, such as '/'.")
    const what = `onError('${pattern}')`
    const [options, target] = readRest<ErrorOptions>(rest, what)
    checkOptions(what, options, ['methods', 'errors', ...conditionKeys])
    const { methods = 'ANY', errors } = options
    if (errors !== undefined && !Array.isArray(errors))
      throw new TypeError(`${what} must list its errors, as in errors: [404].`)
    const handler = { target: checkTarget(target, this.group), errors }
    const covered = pattern === '/' ? '/(:root)' : pattern
    this.group.onError.push(this.#scoped(methods, covered, handler, options))
  }

  placeholder(name: string, ...rest: Parameters<typeof placeholderOf>): void {
    if (!/^\w+$/.test(name)) throw new TypeError(`"${name}" cannot be a placeholder's name`)
    checkOptions(`placeholder('${name}')`, rest[1] ?? {}, ['convert', 'spans'])
    this.group.placeholders.set(name, placeholderOf(...rest))
  }

  /** How many segments lead from the group's prefix to this router's. */
  get depth(): number {
    return this.parse('').segments.length
  }

  /** A pattern of this router, from the group's prefix on. */
  parse(pattern: string, ignoreCase = false): Pattern {
    return parsePattern(this.#join(pattern) || '/', {
      placeholders: this.group.placeholders,
      ignoreCase,
    })
  }

  #define(define: Definition): unknown {
    if (typeof define !== 'function')
      throw new TypeError('Routes are declared by a function, as in (router) => router.get(…).')
    const result = define(this as unknown as Router)
    this.#pending.push(result)
    return result
  }

  #noteRoutes(): void {
    for (const router of this.#routers) router.hasRoutes = true
  }

  #middleware(
    kind: string,
    methods: Methods,
    pattern: string,
    rest: Rest<MiddlewareOptions>,
  ): Scoped<AnyTarget> {
    const what = `${kind}('${methods}', '${pattern}')`
    const [options, target] = readRest(rest, what)
    checkOptions(what, options, conditionKeys)
    return this.#scoped(methods, pattern, checkTarget(target, this.group), options)
  }

  #shorthand(method: Methods): (pattern: string, ...rest: Rest<RouteOptions>) => void {
    return (pattern, ...rest) => this.capture(method, pattern, ...rest)
  }

  #scoped<What>(
    methods: Methods,
    pattern: string,
    what: What,
    conditions: MiddlewareOptions = {},
  ): Scoped<What> {
    const listed = toVerbs(methods)
    // HEAD runs GET's handler, so it must meet GET's guards.
    if (listed.includes('GET')) listed.push('HEAD')
    const exact = this.parse(pattern)
    // Names are read in any case as they are, and `(:root)` has no letters.
    const hasCase = exact.wildcards.some(({ regex, template }) => regex && template?.length !== 0)
    return {
      methods: listed,
      pattern: exact,
      anyCase: hasCase ? this.parse(pattern, true) : undefined,
      applies: conditionOf(conditions),
      what,
    }
  }

  #join(pattern: string): string {
    return joinPatterns(this.#prefix, pattern)
  }
}

/** A second function would be dropped, or be taken for the handler. */
function readRest<Options>(rest: Rest<Options>, what: string): [Partial<Options>, AnyTarget] {
  if (rest.length === 1) return [{}, rest[0]]
  const [options] = rest
  if (rest.length === 2 && typeof options === 'object' && !Array.isArray(options)) return rest
  throw new TypeError(
    `${what} takes one handler, with an object of options before it if it has any. Give other guards a call of their own, or list them in a route's guards, middleware or use.`,
  )
}

/** The build reads names without running the file, so what it found is checked against what was declared. */
function checkNames(routes: RouteDeclaration[], { registry: { names = {} } }: Group): void {
  const isAsBuilt = ({
    pattern,
    options: { name = '', absolute = false },
  }: RouteDeclaration): boolean =>
    names[name]?.absolute === absolute &&
    names[name].pattern.endsWith(joinPatterns('', pattern.text))
  // A decorator's aliases, and a subclass's copy of its route, carry the name too.
  const confirmed = new Set(routes.filter(isAsBuilt).map(({ options }) => options.name))
  const missed = routes.find(({ options: { name } }) => name !== undefined && !confirmed.has(name))
  if (!missed) return
  throw new TypeError(
    `the build did not find the name "${missed.options.name}" on ${missed.pattern.text}. Write the name, the pattern and its prefixes as plain strings where the route is declared, and build again.`,
  )
}

function toVerbs(methods: Methods): Verb[] {
  const names = (typeof methods === 'string' ? methods.split('|') : methods).map((name) =>
    name.trim().toUpperCase(),
  )
  const unknown = names.find((name) => name !== 'ANY' && !verbs.includes(name as Verb))
  if (unknown !== undefined || !names.length) {
    throw new TypeError(`"${unknown ?? ''}" is not a method. Use ${verbs.join(', ')} or ANY.`)
  }
  return verbs.filter((verb) => names.includes(verb) || names.includes('ANY'))
}
