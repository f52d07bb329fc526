import { parseJson } from '../../http/json.ts'
import { defaultLimits } from '../../http/limits.ts'
import { type Check, type Definition, define, type Traits } from '../definition.ts'
import { kinds } from '../kinds.ts'
import { count, flag, listOf, optional, parameter, text } from '../parameters.ts'
import { compileShape } from '../shape.ts'

function readJsonList(sent: unknown): unknown[] | undefined {
  try {
    return kinds.list.read(typeof sent === 'string' ? parseJson(sent, defaultLimits) : sent)
  } catch {
    return undefined
  }
}

function each(traits: Traits<'list'>): Definition {
  return define(traits, [parameter('items', 'rules', (given) => given)], ([rules], { compile }) => {
    const item = compile(rules, '*', true)
    return {
      convert(items, run, key) {
        const output: unknown[] = []
        run.path.push(key)
        if (run.spend('items', items.length, run.path)) {
          for (let index = 0; index < items.length && !run.stopped; index++) {
            item.check(items[index], output, index, run)
          }
        }
        run.path.pop()
        return output
      },
      message: 'array',
      schema: (request) => ({ items: item.describe(request) }),
    }
  })
}

/** A form sends one ticked box or one chosen file as a value, and two as a list. */
export const eachOrOne = each({
  kind: 'list',
  read: (sent) => (Array.isArray(sent) ? sent : [sent]),
})

export const arrayInString = define('list', [optional(count('exact'))], ([exact]) => {
  if (exact === undefined) return {}
  return {
    test: ({ length }) => length === exact || 'size',
    stops: true,
    schema: { minItems: exact, maxItems: exact },
  }
})

const keyList = listOf(text('keys'))

function allKeys(keys: string[], strict: boolean): Check<Record<string, unknown>> {
  const { size } = new Set(keys)
  return {
    test(value) {
      if (!keys.every((key) => Object.hasOwn(value, key))) return false
      return !strict || Object.keys(value).length === size || 'onlyKeys'
    },
    schema: { required: keys, ...(strict && { maxProperties: size }) },
  }
}

export const keysExistsInString = define('object', [keyList], ([keys]) => allKeys(keys, false))

export const containerRules = {
  array: define({ kind: 'list', read: readJsonList }, [], () => ({})),
  each: each({ kind: 'list' }),
  object: define(
    'object',
    [optional(parameter('fields', 'an object of rules', kinds.object.read))],
    ([fields], { compile, options }) => {
      if (!fields) return {}
      const shape = compileShape(fields, compile, options.strict)
      return {
        convert(input, run, key) {
          run.path.push(key)
          const output = shape.check(input, run)
          run.path.pop()
          return output
        },
        schema: shape.describe,
      }
    },
  ),
  keyExists: define('object', [keyList], ([keys]) => ({
    test: (value) => keys.some((key) => Object.hasOwn(value, key)),
    schema: { anyOf: keys.map((key) => ({ required: [key] })) },
  })),
  keysExists: define('object', [keyList, flag('strict', false)], (given) => allKeys(...given)),
}
