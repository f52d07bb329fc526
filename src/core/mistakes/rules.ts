// Settings in a method's rules that would be ignored in silence.
import { meantKey } from '../../primitives/known-keys.ts'
import { isGuard } from '../guards/definition.ts'
import type { InputRules } from '../input-types.ts'

const described = ['summary', 'description', 'tags', 'operationId', 'deprecated', 'hidden'] as const
const forOpenApi = [...described, 'security', 'accepts', 'responses', 'openapi'] as const
const schemas = ['body', 'query', 'params', 'headers', 'returns'] as const
const forAccess = ['use', 'guards', 'public', 'permissions'] as const

export const ruleKeys: readonly (keyof InputRules)[] = [
  ...schemas,
  ...forAccess,
  'cache',
  'limits',
  ...forOpenApi,
]

/** What only a declared route's own options can have. In `static input` they would restrict nothing. */
const conditions = ['domain', 'scheme', 'when']

const settings = ['permissions', 'cache', 'limits']

/** What other frameworks call Dunder's rules. */
const elsewhere: Record<string, string> = {
  middleware: 'use',
  middlewares: 'use',
  json: 'body',
  form: 'body',
  response: 'returns',
  output: 'returns',
}

/**
 * The mistakes in a method's rules, each as a sentence that starts with `where`. Plain data under a
 * key of the app's own is no mistake. `more` is the keys that the way of declaring routes adds.
 */
export function ruleMistakes(
  rules: unknown,
  where: string,
  more: readonly string[] = [],
): string[] {
  if (rules === undefined) return []
  if (typeof rules !== 'object' || !rules || Array.isArray(rules) || doesWork(rules))
    return [`${where} must be an object of rules, such as { guards: [signedIn], body: schema }.`]

  const known = [...ruleKeys, ...more]
  const strays = Object.entries(rules).filter(([key]) => !known.includes(key))
  return [
    ...strays.flatMap(([key, value]) => {
      const remedy = remedyFor(key, value, known)
      return remedy ? `${where} has "${key}", which is no rule and would be ignored. ${remedy}` : []
    }),
    ...valueMistakes(rules).map((mistake) => `${where} ${mistake}`),
  ]
}

function remedyFor(key: string, value: unknown, known: string[]): string | undefined {
  if (conditions.includes(key)) return "It belongs in a declared route's own options."
  const works = [value].flat().some(doesWork)
  const meant = (works && Object.hasOwn(elsewhere, key) && elsewhere[key]) || meantKey(key, known)
  // Data of the app's own, such as `user: true` or `limit: 10`, may be near a rule's name by chance.
  const isSetting =
    meant === 'public' || (typeof value === 'object' && settings.includes(`${meant}`))
  if (meant && (works || isSetting)) return `Write "${meant}".`
  return works ? `The rules are ${[...schemas, ...forAccess].join(', ')}.` : undefined
}

function valueMistakes({ use, public: isPublic, permissions = {} }: InputRules): string[] {
  const strayMode = Object.keys(permissions).find((mode) => mode !== 'api' && mode !== 'ajax')
  return [
    use && !Array.isArray(use) && 'must list its middleware, as in use: [cors()].',
    isPublic !== undefined && typeof isPublic !== 'boolean' && 'takes true or false for public.',
    strayMode && `has permissions.${strayMode}. The modes are api and ajax.`,
  ].filter((mistake) => typeof mistake === 'string')
}

/** Whether a value is middleware, a guard or a schema: something that is written in order to run. */
function doesWork(value: unknown): boolean {
  return typeof value === 'function' || isGuard(value) || '~standard' in Object(value)
}
