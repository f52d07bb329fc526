import type { MiddlewareHandler } from 'hono'
import { type Verb, verbs } from '../../core/verbs.ts'
import {
  joinPatterns,
  type Pattern,
  parsePattern,
  withoutRoot,
} from '../../match/patterns/parse.ts'
import { placeholderOf } from '../../match/patterns/placeholders.ts'
import type {
  AnyTarget,
  DeclarationOptions,
  Group,
  RouteDeclaration,
  RouteList,
  Scoped,
} from './group.ts'
import type { Definition, ErrorOptions, Methods, RouteOptions, Router } from './router-types.ts'
import { checkTarget } from './targets.ts'

type Rest<Options> = [target: AnyTarget] | [options: Options, target: AnyTarget]

/** The one implementation of `Router`. The other ways of declaring routes are callers of it. */
export class GroupRouter {
  readonly group: Group
  readonly #list: RouteList
  readonly #prefix: string
  /** Definitions that are still running. */
  readonly #pending: unknown[]

  private constructor(group: Group, list: RouteList, prefix: string, pending: unknown[]) {
    this.group = group
    this.#list = list
    this.#prefix = prefix
    this.#pending = pending
  }

  /** Runs definitions to their end, and returns the routes they declared. */
  static async run(
    group: Group,
    definitions: readonly Definition[],
    prefix = '',
  ): Promise<RouteList> {
    const list: RouteList = { routes: [], deferred: [] }
    const pending: unknown[] = []
    const router = new GroupRouter(group, list, prefix, pending)
    for (const define of definitions) {
      pending.push(define(router as unknown as Router))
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
    const [options, target] = rest.length === 1 ? [{}, rest[0]] : rest
    const { middleware = [], permissions = {} } = options
    const checks = Object.values(permissions).filter((check) => typeof check !== 'boolean')
    for (const each of [target, ...middleware, ...checks]) checkTarget(each, this.group)
    this.#list.routes.push({
      methods: toVerbs(methods),
      pattern: this.#parse(pattern),
      options,
      target,
    })
  }

  bind(prefix: string, define: Definition): unknown {
    const router = new GroupRouter(
      this.group,
      this.#list,
      this.#join(withoutRoot(prefix)),
      this.#pending,
    )
    const result = define(router as unknown as Router)
    this.#pending.push(result)
    return result
  }

  /** Like `bind` with a prefix of names, but `define` waits for a request that nothing else there takes. */
  defer(prefix: string, label: string, define: (router: GroupRouter) => unknown): void {
    const declare = (): Promise<RouteList> =>
      GroupRouter.run(this.group, [define as unknown as Definition], this.#join(prefix))
    this.#list.deferred.push({ prefix: this.#parse(prefix), label, declare })
  }

  middleware(methods: Methods, pattern: string, target: AnyTarget): void {
    this.group.before.push(this.#scoped(methods, pattern, checkTarget(target, this.group)))
  }

  after(methods: Methods, pattern: string, target: AnyTarget): void {
    this.group.after.push(this.#scoped(methods, pattern, checkTarget(target, this.group)))
  }

  use(...middleware: MiddlewareHandler[]): void {
    for (const each of middleware) this.group.use.push(this.#scoped('ANY', '/(:root)', each))
  }

  onError(...args: [AnyTarget] | [string, ...Rest<ErrorOptions>]): void {
    const target = checkTarget(args.at(-1), this.group)
    const pattern = args.length === 1 || args[0] === '/' ? '/(:root)' : args[0]
    const { methods = 'ANY', errors } = args.length === 3 ? args[1] : {}
    this.group.onError.push(this.#scoped(methods, pattern, { target, errors }))
  }

  placeholder(name: string, ...rest: Parameters<typeof placeholderOf>): void {
    if (!/^\w+$/.test(name)) throw new TypeError(`"${name}" cannot be a placeholder's name`)
    this.group.placeholders.set(name, placeholderOf(...rest))
  }

  #shorthand(method: Methods): (pattern: string, ...rest: Rest<RouteOptions>) => void {
    return (pattern, ...rest) => this.capture(method, pattern, ...rest)
  }

  #scoped<What>(methods: Methods, pattern: string, what: What): Scoped<What> {
    const listed = toVerbs(methods)
    // HEAD runs GET's handler, so it must meet GET's guards.
    if (listed.includes('GET')) listed.push('HEAD')
    const exact = this.#parse(pattern)
    // Names are read in any case as they are, and `(:root)` has no letters.
    const hasCase = exact.wildcards.some(({ regex, template }) => regex && template?.length !== 0)
    return {
      methods: listed,
      pattern: exact,
      anyCase: hasCase ? this.#parse(pattern, true) : undefined,
      what,
    }
  }

  #parse(pattern: string, ignoreCase = false): Pattern {
    return parsePattern(this.#join(pattern) || '/', {
      placeholders: this.group.placeholders,
      ignoreCase,
    })
  }

  #join(pattern: string): string {
    return joinPatterns(this.#prefix, pattern)
  }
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
