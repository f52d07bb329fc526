import { HttpController } from 'dunder'
import { memoryStore } from 'dunder/store'
import { pageCache } from 'dunder/view'
import { vi } from 'vitest'
import { appOf } from '../support/app.ts'

/** A controller with a cache rule. `answer` is told how many times it has been called. */
export function cached(cache, answer = (count) => `page ${count}`, rules = {}) {
  let count = 0
  return class extends HttpController {
    static input = { get: { cache, ...rules } }
    get(scope) {
      return answer(++count, scope)
    }
  }
}

/** `ask` gives a response in one line: its status, what the cache did, and its location or body. */
export function cachedApp(classes, options = {}, appOptions = {}) {
  const pages = pageCache({ store: memoryStore(), ...options })
  const log = vi.fn()
  const app = appOf(classes, { cache: pages, log, ...appOptions })
  const ask = async (path = '/', headers = {}) => {
    const response = await app.request(path, { headers })
    const outcome = response.headers.get('Cache-Status')?.replace(/^Dunder; (fwd=)?/, '') ?? '-'
    const body = await response.text()
    const shown = response.status >= 400 && body[0] === '{' ? JSON.parse(body).code : body
    return `${response.status} ${outcome} ${response.headers.get('Location') ?? shown}`.trim()
  }
  return { app, pages, log, ask }
}
