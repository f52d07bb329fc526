import type { Exchange } from '../../core/contracts.ts'
import { longTimeout, withinDeadline } from '../../primitives/store-deadline.ts'
import type { Store } from '../../store/index.ts'
import type { Address } from './keys.ts'
import { decodePage, encodePage, type Page } from './page.ts'
import { longestTtl, type Settings, storeOf } from './settings.ts'
import type { HasEnv } from './types.ts'
import { suits, variantKey } from './variants.ts'

// A store cannot list its keys, so a purge cannot find a path's pages. It writes a new value under a
// mark instead, and a page is served only while its marks hold what they did before it was rendered.
// That also drops a page that was being rendered from old data while the purge went by.

/** What the store has for an address. */
interface Lookup {
  page: Page | undefined
  marks: Page['marks']
  /** Where a page that is rendered for this request belongs. */
  key: string
}

/** Gives nothing, and logs why, if the store fails or is too slow. */
export async function lookUp(
  settings: Settings,
  exchange: Exchange,
  address: Address,
): Promise<Lookup | undefined> {
  try {
    const { headers } = exchange.raw
    const reading = storeOf(settings, exchange.scope).then((store) => read(store, address, headers))
    return await withinDeadline(reading, settings.timeout)
  } catch (error) {
    exchange.log('could not read the page cache', error)
    return undefined
  }
}

async function read(store: Store, address: Address, request: Headers): Promise<Lookup> {
  const [text, marks] = await Promise.all([store.get(address.key), readMarks(store, address.marks)])
  const first = await unlessPurged(store, decodePage(text), marks)
  if (!first || suits(first, request)) return { page: first, marks, key: address.key }

  const key = variantKey(address.key, first, request)
  const variant = await unlessPurged(store, decodePage(await store.get(key)), marks)
  return { page: variant && suits(variant, request) ? variant : undefined, marks, key }
}

async function unlessPurged(
  store: Store,
  page: Page | undefined,
  marks: Page['marks'],
): Promise<Page | undefined> {
  if (!page) return undefined
  // An extension form learns its tags only from the page.
  const others = Object.keys(page.marks).filter((name) => !(name in marks))
  const current = { ...marks, ...(await readMarks(store, others)) }
  const isGood = Object.entries(current).every(
    ([name, value]) => (page.marks[name] ?? null) === value,
  )
  return isGood ? page : undefined
}

async function readMarks(store: Store, names: string[]): Promise<Page['marks']> {
  const marks = names.map(async (name) => [name, (await store.get(name)) ?? null])
  return Object.fromEntries(await Promise.all(marks))
}

/** Never rejects: a page that could not be kept is rendered again. */
export async function keep(
  settings: Settings,
  exchange: Exchange,
  key: string,
  page: Page,
  ttl: number,
): Promise<void> {
  try {
    await write(settings, exchange.scope, key, encodePage(page), ttl)
  } catch (error) {
    exchange.log('could not write the page cache', error)
  }
}

export function renewMark(
  settings: Settings,
  from: HasEnv | undefined,
  mark: string,
): Promise<void> {
  // The extra hour is for pages that are being rendered now, and are stored later than the mark.
  return write(settings, from, mark, crypto.randomUUID(), longestTtl + 3600)
}

async function write(
  settings: Settings,
  from: HasEnv | undefined,
  ...entry: Parameters<Store['set']>
): Promise<void> {
  const writing = storeOf(settings, from).then((store) => store.set(...entry))
  await withinDeadline(writing, Math.max(settings.timeout, longTimeout))
}
