import type { Exchange } from '../../core/contracts.ts'
import { inTime } from '../../primitives/timers.ts'
import type { Store } from '../../store/index.ts'
import type { Address } from './keys.ts'
import { decodePage, encodePage, type Page } from './page.ts'
import { longestTtl, type Settings, storeOf } from './settings.ts'

// A store cannot list its keys, so a purge cannot find a path's pages. It writes a new value under a
// mark instead, and a page is served only while its marks hold what they did before it was rendered.
// That also drops a page that was being rendered from old data while the purge went by.

/** What the store has for an address. */
interface Lookup {
  page: Page | undefined
  marks: Page['marks']
}

/** Gives nothing, and logs why, if the store fails or is too slow. */
export async function lookUp(
  settings: Settings,
  exchange: Exchange,
  address: Address,
): Promise<Lookup | undefined> {
  const { timeout } = settings
  const late = (): Error => new Error(`The store took over ${timeout} ms`)
  try {
    const reading = storeOf(settings, exchange.scope).then((store) => read(store, address))
    return await inTime(reading, timeout, late)
  } catch (error) {
    exchange.log('could not read the page cache', error)
    return undefined
  }
}

async function read(store: Store, address: Address): Promise<Lookup> {
  const [text, marks] = await Promise.all([store.get(address.key), readMarks(store, address.marks)])
  const page = decodePage(text)
  if (!page) return { page, marks }
  // An extension form learns its tags only from the page.
  const others = Object.keys(page.marks).filter((name) => !(name in marks))
  const current = { ...marks, ...(await readMarks(store, others)) }
  const isGood = Object.entries(current).every(
    ([name, value]) => (page.marks[name] ?? null) === value,
  )
  return { page: isGood ? page : undefined, marks }
}

async function readMarks(store: Store, names: string[]): Promise<Page['marks']> {
  const marks = names.map(async (name) => [name, (await store.get(name)) ?? null])
  return Object.fromEntries(await Promise.all(marks))
}

/** Never rejects: a page that could not be kept is rendered again. */
export async function keep(
  settings: Settings,
  exchange: Exchange,
  { key }: Address,
  page: Page,
  ttl: number,
): Promise<void> {
  try {
    const store = await storeOf(settings, exchange.scope)
    await store.set(key, encodePage(page), ttl)
  } catch (error) {
    exchange.log('could not write the page cache', error)
  }
}

export async function renewMark(store: Store, mark: string): Promise<void> {
  // The extra hour is for pages that are being rendered now, and are stored later than the mark.
  await store.set(mark, crypto.randomUUID(), longestTtl + 3600)
}
