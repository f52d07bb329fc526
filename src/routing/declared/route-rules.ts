import {
  accessRules,
  inputMistakes,
  inputOf,
  strayInputMistakes,
} from '../../core/controller-class.ts'
import type { InputRules } from '../../core/input-types.ts'
import { refuseMistakes } from '../../core/mistakes/refuse.ts'
import { ruleKeys, ruleMistakes } from '../../core/mistakes/rules.ts'
import { exchangeOf } from '../../core/scope.ts'
import type { Scope } from '../../core/scope-types.ts'
import { meantKey } from '../../primitives/known-keys.ts'
import type { Group, RouteDeclaration } from './group.ts'
import { decoratedRules } from './marks.ts'
import type { RouteOptions } from './router-types.ts'
import { type Callable, loadTarget } from './targets.ts'

const optionKeys = ['name', 'middleware', 'importRules', 'domain', 'scheme', 'when', 'absolute']

/**
 * A route's options win over its method's decorators, and those over its controller's `static input`.
 * The middleware and guards of all three run.
 */
export async function loadRules(
  route: RouteDeclaration,
  { owner, file }: Callable,
  group: Group,
): Promise<InputRules> {
  const { options, pattern } = route
  const where = `${group.file}: the route ${pattern.text}`
  const ofRules = ruleMistakes(options, where, optionKeys)
  refuseMistakes([
    ...(ofRules.length ? ofRules : optionMistakes(options, where)),
    ...(owner ? inputMistakes(owner.Controller, owner.method, file) : []),
    ...(owner && Object.hasOwn(owner.Controller, 'input')
      ? strayInputMistakes(owner.Controller, file)
      : []),
  ])
  const { permissions, importRules, ...ofRoute } = options
  const imported = await importRules?.()
  refuseMistakes(ruleMistakes(imported, `${where}: importRules`))
  const all = [
    ofRoute,
    imported,
    ...(owner ? decoratedRules(owner.Controller, owner.method, route) : []),
    owner && inputOf(owner.Controller, owner.method),
  ].filter((rules): rules is InputRules => rules !== undefined)
  const rules: InputRules =
    all.length > 1 ? Object.assign({}, ...all.toReversed(), accessRules(all)) : ofRoute
  const checks = permissions ?? rules.permissions
  if (checks) rules.permissions = await loadPermissions(checks, group)
  return rules
}

/** Slips for the options that take plain values, which would pass for data of the app's own. */
function optionMistakes(options: RouteOptions, where: string): string[] {
  const known: string[] = [...ruleKeys, ...optionKeys]
  return Object.entries(options).flatMap(([key, value]) => {
    const remedy = known.includes(key) ? undefined : remedyFor(key, value)
    return remedy ? `${where} has "${key}", which is no option and would be ignored. ${remedy}` : []
  })
}

function remedyFor(key: string, value: unknown): string | undefined {
  if (/^methods?$/.test(key)) return 'Give the methods to router.capture().'
  if (/^host(?:name)?s?$/i.test(key)) return 'Write "domain".'
  const isScheme = /^https?:?$/.test(typeof value === 'string' ? value : '')
  if (isScheme && (key === 'protocol' || meantKey(key, ['scheme']))) return 'Write "scheme".'
  const meant = key.length > 3 && meantKey(key, ['domain', 'absolute', 'middleware', 'guards'])
  return meant ? `Write "${meant}".` : undefined
}

async function loadPermissions(
  permissions: object,
  group: Group,
): Promise<InputRules['permissions']> {
  const loaded = Object.entries(permissions).map(async ([mode, check]) => {
    if (typeof check === 'boolean' || check === undefined) return [mode, check]
    const { call } = await loadTarget(check, group)
    return [mode, (scope: Scope) => call(exchangeOf(scope), scope)]
  })
  return Object.fromEntries(await Promise.all(loaded))
}
