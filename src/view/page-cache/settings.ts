import type { CacheRule } from '../../core/cache-rule.ts'
import { refuseMisspelt } from '../../primitives/known-keys.ts'
import type { Store } from '../../store/index.ts'
import { checkTypes } from './page-types.ts'
import type { HasEnv, PageCacheOptions } from './types.ts'

export type Settings = Required<PageCacheOptions>

/** Thirty days, in seconds. A purge has to be remembered for as long as any page may live. */
export const longestTtl = 2_592_000

/** Each tag is one more read for every hit. */
const mostTags = 8

const usualCredentials = [
  'Authorization',
  'Proxy-Authorization',
  'X-API-Key',
  'Cf-Access-Jwt-Assertion',
]

const sharedNames = ['ttl', 'version', 'types']
const optionNames = [
  ...sharedNames,
  'store',
  'credentials',
  'ignoreCookies',
  'maxPageSize',
  'timeout',
]
const ruleNames = [...sharedNames, 'public', 'query', 'vary', 'tags']

export function readSettings(options: PageCacheOptions): Settings {
  const { store, ttl = 300, version = '', types = ['html'], credentials = [] } = options ?? {}
  if (typeof store !== 'function') checkStore(store)
  refuseMisspelt('pageCache', options, optionNames)
  const misplaced = ['vary', 'tags'].find((name) => name in options)
  if (misplaced) {
    throw new TypeError(
      `pageCache has no option "${misplaced}". Put it in each route's cache rule.`,
    )
  }
  const { ignoreCookies = [], maxPageSize = 1_048_576, timeout = 1000 } = options
  checkAmount('pageCache: ttl', ttl, longestTtl, 'seconds')
  checkAmount('pageCache: maxPageSize', maxPageSize, 16_777_216, 'bytes')
  checkAmount('pageCache: timeout', timeout, 60_000, 'milliseconds')
  for (const [name, list] of Object.entries({ types, credentials, ignoreCookies })) {
    checkList(`pageCache: ${name}`, list)
  }
  checkTypes('pageCache: types', types)
  checkHeaderNames('pageCache: credentials', credentials)
  const headers = [...usualCredentials, ...credentials]
  return { store, ttl, version, types, credentials: headers, ignoreCookies, maxPageSize, timeout }
}

export async function storeOf({ store }: Settings, from: HasEnv | undefined): Promise<Store> {
  if (typeof store !== 'function') return store
  if (!from) throw new TypeError("This cache's store is a function: pass the scope, or { env }")
  return checkStore(await store(from))
}

export function checkRule(rule: CacheRule, file: string, settings: Settings): void {
  const where = `${file}: cache`
  if (typeof rule !== 'object') throw new TypeError(`${where} takes an object, such as {}`)
  checkRuleNames(where, rule, settings)
  const { ttl, types = [], query = [], vary = [], tags = [] } = rule
  if (ttl !== undefined) checkAmount(`${where}.ttl`, ttl, longestTtl, 'seconds')
  for (const [name, list] of Object.entries({ types, query, vary })) {
    checkList(`${where}.${name}`, list)
  }
  checkTypes(`${where}.types`, types, settings.types)
  checkHeaderNames(`${where}.vary`, vary)
  if (typeof tags !== 'function') checkTags(`${where}.tags`, tags)
  if (rule.public && (rule.version !== undefined || vary.length)) {
    throw new TypeError(
      `${where} cannot be public and have a version or vary, as a public page is found without loading its route. Use pageCache({ version }), or purge.`,
    )
  }
}

function checkRuleNames(where: string, rule: object, { credentials }: Settings): void {
  refuseMisspelt(where, rule, ruleNames)
  // A rule may be the very object that the cache was made from, and then nothing is lost.
  const named = 'credentials' in rule ? [rule.credentials ?? []].flat() : []
  if (named.every((name) => credentials.includes(name as string))) return
  throw new TypeError(`${where} has no option "credentials". Give it to pageCache().`)
}

export function checkTags(where: string, tags: readonly string[]): void {
  checkList(where, tags)
  if (tags.length > mostTags) {
    throw new RangeError(`${where} has ${tags.length} tags, and the most is ${mostTags}`)
  }
}

function checkStore(store: Store | undefined): Store {
  if (typeof store?.get === 'function' && typeof store.set === 'function') return store
  throw new TypeError('pageCache: store must be a store, such as memoryStore()')
}

function checkAmount(where: string, amount: number, most: number, unit: string): void {
  if (typeof amount === 'number' && amount > 0 && amount <= most) return
  throw new RangeError(`${where} must be above 0 and at most ${most} ${unit}, not ${amount}`)
}

function checkList(where: string, list: unknown): void {
  if (!Array.isArray(list)) throw new TypeError(`${where} must be an array`)
}

export function isHeaderName(name: string): boolean {
  return /^[\w-]+$/.test(name)
}

function checkHeaderNames(where: string, names: readonly string[]): void {
  const bad = names.find((name) => !isHeaderName(name))
  if (bad !== undefined) throw new TypeError(`${where} has "${bad}", which is not a header's name`)
}
