import { HttpController } from 'dunder'
import { describe, expect, it, vi } from 'vitest'
import { appOf } from '../support/app.ts'

class Company extends HttpController {
  enter() {}
  get() {
    if (this.segment === 'broken') throw new Error('the <secret>')
  }
}

const send = async (path, options, init) => {
  const log = vi.fn()
  const app = appOf({ '/companies/__': Company }, { ...options, log })
  const response = await app.request(path, init)
  return { response, lines: log.mock.calls.flatMap(([message]) => message.split('\n')) }
}

describe('debug: true', () => {
  it('logs how a request resolved and what ran', async () => {
    expect((await send('/companies/acme', { debug: true })).lines).toEqual([
      'GET /companies/acme 204',
      '  companies is /companies',
      '  acme is taken by /companies/__',
      '  run routes/companies/__.ts enter()',
      '  run routes/companies/__.ts get()',
    ])
  })

  it('logs why a request did not resolve', async () => {
    const { lines } = await send('/companies/acme/staff', { debug: true })
    expect(lines[0]).toBe('GET /companies/acme/staff 404')
    expect(lines).toContain('  /companies/__ has no route for staff')
  })

  it('shows the client the stack and the trace, escaped on a page', async () => {
    const problem = await (await send('/companies/broken', { debug: true })).response.json()
    expect(problem.stack).toContain('Error: the <secret>')
    expect(problem.trace).toContain('run routes/companies/__.ts get()')

    const headers = { Accept: 'text/html' }
    const { response } = await send('/companies/broken', { debug: true }, { headers })
    expect(await response.text()).toContain('Error: the &lt;secret&gt;')
  })

  it('is off by default', async () => {
    expect((await send('/companies/acme/staff')).lines).toEqual([])
    expect(await (await send('/companies/broken')).response.text()).not.toContain('secret')
  })
})
