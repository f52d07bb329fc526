import { HttpController } from 'dunder'
import { rateLimit } from 'dunder/rate-limit'
import { appOf, from } from '../support/app.ts'

/** Sends requests all at once, and gives how many got each status. */
export async function statusCounts(count, send) {
  const counts = {}
  const one = async (_, index) => {
    const response = await send(index)
    await response.arrayBuffer()
    counts[response.status] = (counts[response.status] ?? 0) + 1
  }
  await Promise.all(Array.from({ length: count }, one))
  return counts
}

/** 1,000 concurrent requests from one client at a limit of 100, dealt to an app for each store. */
export function burst(...stores) {
  const options = { limit: 100, window: 600, timeout: 55_000, failure: 'closed' }
  const namespace = crypto.randomUUID()
  const apps = stores.map((store) => {
    class Limited extends HttpController {
      static use = [rateLimit({ ...options, store, namespace })]
      get() {
        return 'ok'
      }
    }
    return appOf({ '/': Limited })
  })
  return statusCounts(1000, (index) =>
    apps[index % apps.length].request('/', {}, from('192.0.2.1')),
  )
}
