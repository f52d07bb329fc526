import { ExceptionHandler, HttpController } from 'dunder'
import { rateLimit } from 'dunder/rate-limit'
import { describe, expect, it } from 'vitest'
import { stoppedClock } from '../store/fakes.ts'
import { appOf, from } from '../support/app.ts'

const page = (use) =>
  class extends HttpController {
    static use = use
    get() {
      return 'ok'
    }
  }

describe.each([
  ['static use', (use, more) => appOf({ '/': page(use), ...more })],
  ['app.use', (use, more) => appOf({ '/': page([]), ...more }).use(...use)],
])('a refusal in %s', (_, mount) => {
  it.each([[[1]], [[9, 1]]])(
    'is the same whether or not an error is made, at limits %j',
    async (limits) => {
      const at = stoppedClock()
      const answersOf = async (app) => {
        const answers = []
        for (const [time, client, Accept = '*/*'] of [
          ...[
            [0, 1],
            [0, 1],
            [0, 1],
            [0, 1],
            [0, 1, 'text/html'],
            [0, 1],
          ],
          ...[
            [2, 2],
            [2, 2],
            [2, 1],
            [2, 2],
            [3, 2],
          ],
        ]) {
          at(time)
          const response = await app.request(
            '/',
            { headers: { Accept } },
            from(`192.0.2.${client}`),
          )
          answers.push([response.status, [...response.headers], await response.text()])
          // What one caller does to its response must not reach the next.
          response.headers.set('X-Seen', 'yes')
        }
        return answers
      }
      const limiters = () => limits.map((limit) => rateLimit({ limit }))
      let seen = 0
      class Errors extends ExceptionHandler {
        exec() {
          seen++
        }
      }
      const thrown = await answersOf(mount(limiters(), { '/_error': Errors }))
      expect(seen).toBe(9)
      expect(await answersOf(mount(limiters()))).toEqual(thrown)
    },
  )

  it('is thrown to middleware that calls the limiter', async () => {
    const limiter = rateLimit({ limit: 0 })
    const catching = (c, next) => limiter(c, next).catch((error) => c.text(error.code))
    const response = await mount([catching]).request('/', {}, from('192.0.2.1'))
    expect(await response.text()).toBe('rate_limit_exceeded')
  })
})
