import { verbs } from '../../../core/verbs.ts'
import { parseHost } from '../../../match/host-names.ts'
import { parsePattern } from '../../../match/patterns/parse.ts'
import { builtInPlaceholders, placeholderOf } from '../../../match/patterns/placeholders.ts'
import { nearestName } from '../../../primitives/nearest-name.ts'
import { Failure } from '../../failure.ts'
import { readJson } from '../../read-json.ts'
import { quote } from '../section.ts'
import { type References, RuleError } from './references.ts'
import { type Rule, readChoice, readList, readObject, readRegex, readString } from './values.ts'

export interface NamedRule {
  name: string
  /** The rule's path, with plain parameters in place of its expressions. */
  pattern: string
  absolute: boolean
}

interface CompiledRules {
  calls: string[]
  /** The calls that declare routes, with plain parameters: all that a client's types need. */
  plainCalls: string[]
  named: NamedRule[]
}

/** A file of JSON rules as the method calls that mean the same, so that none of this runs in the app. */
export function compileRules(file: string, shownAs: string, references: References): CompiledRules {
  const json = readJson(file, shownAs)
  // The object form exists so that the file can name its schema.
  const rules = Array.isArray(json) ? json : (json as Rule | null)?.rules
  if (!Array.isArray(rules))
    throw new Failure(`${shownAs} must hold a list of rules, or { "rules": […] }.`)
  const stray = Array.isArray(json) ? undefined : Object.keys(json as Rule).find(isRuleSetting)
  if (stray)
    throw new Failure(
      `${shownAs}: "${stray}" stands beside "rules", where it would be ignored.\nPut it in each rule.`,
    )

  const compiler = new RuleCompiler(references)
  const mistakes = rules.flatMap((rule: Rule | null, index) => {
    try {
      compiler.add(rule)
      return []
    } catch (error) {
      if (!(error instanceof RuleError || error instanceof SyntaxError)) throw error
      const path = rule?.path ?? rule?.paths
      return `${shownAs}, rule ${index + 1}${path === undefined ? '' : ` (${JSON.stringify(path)})`}:\n${error.message}`
    }
  })
  if (mistakes.length) throw new Failure(mistakes.join('\n\n'))
  return compiler
}

const routeProperties = [
  'path',
  'controller',
  'method',
  'domain',
  'scheme',
  'middleware',
  'guards',
  'public',
  'returns',
  'name',
  'absolute',
  'permissions',
]
const handlerProperties = ['paths', 'exceptions', 'handler']

/** Whether a key of the file's outer object looks like a setting for all its rules. It may have a name or a comment. */
function isRuleSetting(key: string): boolean {
  const settings = [...routeProperties, ...handlerProperties, 'prefix', 'use']
  return !/^(?:rules|name|schema|\$.*)$/.test(key) && nearestName(key, settings) !== undefined
}

class RuleCompiler {
  readonly calls: string[] = []
  readonly plainCalls: string[] = []
  readonly named: NamedRule[] = []
  readonly #references: References
  readonly #placeholders = builtInPlaceholders()

  constructor(references: References) {
    this.#references = references
  }

  add(rule: Rule | null): void {
    const isHandler =
      handlerProperties.some((property) => rule?.[property] !== undefined) &&
      rule?.path === undefined
    if (isHandler) this.#addHandler(readObject(rule, handlerProperties, 'An exception rule'))
    else this.#addRoute(readObject(rule, routeProperties, 'A route'))
  }

  #addRoute(rule: Rule): void {
    const parts = [rule.path ?? readList(rule, 'path')].flat().map((part) => this.#part(part))
    const pattern = this.#checked(joinPath(parts.map(({ exact }) => exact)))
    const methods =
      rule.method === undefined
        ? ['ANY']
        : readList(rule, 'method').map((method) => readChoice(method, 'method', [...verbs, 'ANY']))
    const target = this.#references.method(rule.controller, 'controller')
    const options = Object.entries(this.#options).flatMap(([name, write]) =>
      rule[name] === undefined ? [] : `${name}: ${write(rule)}`,
    )
    const imported = this.#imported(rule)
    if (imported.length) options.push(`importRules: async () => ({ ${imported.join(', ')} })`)
    const middle = options.length ? `{ ${options.join(', ')} }, ` : ''
    const callFor = (text: string): string =>
      `router.capture(${quote(methods.join('|'))}, ${quote(text)}, ${middle}${target})`
    const plain = joinPath(parts.map((part) => part.plain))
    this.calls.push(callFor(pattern))
    this.plainCalls.push(callFor(plain))
    if (rule.name !== undefined) {
      this.named.push({
        name: readString(rule.name, 'name'),
        pattern: plain,
        absolute: rule.absolute === true,
      })
    }
  }

  /** The code of the rules whose values the app's files export. */
  #imported(rule: Rule): string[] {
    const guard = (each: unknown): string =>
      this.#references.exported(each, 'guards', 'guards@signedIn')
    const code: string[] = []
    if (rule.guards !== undefined) code.push(`guards: ${listOf(readList(rule, 'guards'), guard)}`)
    if (rule.returns !== undefined)
      code.push(`returns: ${this.#references.exported(rule.returns, 'returns', 'schemas@User')}`)
    return code
  }

  readonly #options: Record<string, (rule: Rule) => string> = {
    domain: (rule) =>
      listOf(readList(rule, 'domain'), (domain) => {
        const text = readString(domain, 'domain')
        if (text.startsWith('/')) return `${readRegex(text, 'domain')}`
        parseHost(text)
        return quote(text)
      }),
    scheme: ({ scheme }) => quote(readChoice(scheme, 'scheme', ['http', 'https'])),
    absolute: ({ absolute }) => `${readChoice(absolute, 'absolute', [true, false])}`,
    middleware: ({ middleware }) =>
      listOf([middleware].flat(), (each) => this.#references.method(each, 'middleware')),
    public: (rule) => `${readChoice(rule.public, 'public', [true, false])}`,
    permissions: ({ permissions }) => {
      const modes = Object.entries(readObject(permissions, ['api', 'ajax'], '"permissions"')).map(
        ([mode, check]) =>
          `${mode}: ${typeof check === 'boolean' ? check : this.#references.method(check, mode)}`,
      )
      return `{ ${modes.join(', ')} }`
    },
  }

  #addHandler(rule: Rule): void {
    const errors = listOf(readList(rule, 'exceptions'), (each) => this.#references.error(each))
    const handler = this.#references.method(rule.handler, 'handler')
    for (const path of rule.paths === undefined ? [''] : readList(rule, 'paths')) {
      const pattern = this.#checked(joinPath([readString(path, 'paths'), '(:root)']))
      this.calls.push(`router.onError(${quote(pattern)}, { errors: ${errors} }, ${handler})`)
    }
  }

  #part(value: unknown): { exact: string; plain: string } {
    if (typeof value === 'string') return { exact: value, plain: value }
    const part = readObject(value, ['type', 'name', 'regex'], 'A part of "path"')
    const name = readString(part.name, 'name')
    const type = readChoice(part.type ?? 'dynamic', 'type', ['static', 'dynamic', 'wildcard'])
    if (type === 'static') {
      if (part.regex !== undefined) throw new RuleError('A static part cannot have "regex".')
      const text = name.replace(/[\\()[\]{}*+?|:]/g, '\\$&')
      return { exact: text, plain: text }
    }
    if (!/^[A-Za-z_]\w*$/.test(name)) throw new RuleError(`"${name}" cannot be a parameter's name.`)
    const spans = type === 'wildcard'
    const plain = spans ? `{${name}:path}` : `{${name}}`
    if (part.regex === undefined) return { exact: plain, plain }

    const regex = readRegex(part.regex, 'regex')
    const placeholder = `${name}_${this.#placeholders.size}`
    this.#placeholders.set(placeholder, placeholderOf(regex, { spans }))
    this.calls.push(
      `router.placeholder(${quote(placeholder)}, ${regex}${spans ? ', { spans: true }' : ''})`,
    )
    return { exact: `{${name}:${placeholder}}`, plain }
  }

  #checked(pattern: string): string {
    return parsePattern(pattern, { placeholders: this.#placeholders }).text
  }
}

function joinPath(parts: string[]): string {
  return `/${parts
    .map((part) => part.replace(/^\/|\/$/g, ''))
    .filter(Boolean)
    .join('/')}`
}

function listOf(values: unknown[], write: (value: unknown) => string): string {
  return `[${values.map(write).join(', ')}]`
}
