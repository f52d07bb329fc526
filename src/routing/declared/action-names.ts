import type { ControllerClass } from '../../core/controller.ts'
import type { Scope } from '../../core/scope-types.ts'
import type { Verb } from '../../core/verbs.ts'
import { kebabCase } from '../../match/spelling.ts'
import type { Methods } from './router-types.ts'

/** The segments for a class that the convention takes, from its name in references. */
export function controllerNamed(
  key: string,
): { module: string | undefined; controller: string } | undefined {
  const [, folder, stem] = /^(?:([^:]+):)?([\p{L}\p{N}_-]+)Controller$/u.exec(key) ?? []
  return stem ? { module: folder && kebabCase(folder), controller: kebabCase(stem) } : undefined
}

/** The methods of a class that the convention lets a URL reach, each with its segment as `action`. */
export function actionsOf(
  Controller: ControllerClass,
  alwaysRestful: boolean,
): (Named & { method: string })[] {
  const isRestful = alwaysRestful || ('restful' in Controller && Controller.restful === true)
  return [...methodNames(Controller)].flatMap((method) => {
    const named = isRestful ? restfulAction(method) : plainAction(method)
    return named ? { ...named, method, action: kebabCase(named.action) } : []
  })
}

interface Named {
  action: string
  methods: Methods
  when?: (scope: Scope) => boolean
}

function restfulAction(method: string): Named | undefined {
  const [, verb, action] =
    /^(get|head|post|put|patch|delete|options)(\p{Lu}[\p{L}\p{N}_]*)$/u.exec(method) ?? []
  return verb && action ? { action, methods: verb.toUpperCase() as Verb } : undefined
}

function plainAction(method: string): Named | undefined {
  const [, action, kind] = /^(\p{L}[\p{L}\p{N}_]*)(Action|Ajax)$/u.exec(method) ?? []
  if (!action) return undefined
  if (kind === 'Ajax') return { action, methods: 'POST', when: isAjax }
  return { action, methods: 'ANY', when: (scope) => !isAjax(scope) }
}

function isAjax({ request }: Scope): boolean {
  return (
    request.method === 'POST' &&
    request.header('X-Requested-With')?.toLowerCase() === 'xmlhttprequest'
  )
}

function methodNames(Controller: ControllerClass): Set<string> {
  const names = new Set<string>()
  for (
    let at = Controller.prototype;
    at && at !== Object.prototype;
    at = Object.getPrototypeOf(at)
  ) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(at))) {
      if (typeof value === 'function') names.add(name)
    }
  }
  return names
}
