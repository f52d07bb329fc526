import { once } from 'node:events'
import { get } from 'node:http'
import { setTimeout as pause } from 'node:timers/promises'
import { createClient } from 'dunder/client'
import { createParser } from 'eventsource-parser'
import { afterAll, expect, it, vi } from 'vitest'
import { hasBrowser, launchBrowser } from '../support/browser.ts'
import { onEachRuntime } from '../support/server.ts'

const text = 'one\r\n\ndata: two ü'
const paid = { total: 5, at: '1970-01-01T00:00:00.000Z' }
const patiently = { timeout: 20_000 }

let browser: ReturnType<typeof launchBrowser> | undefined
afterAll(async () => (await browser)?.close())

onEachRuntime('events', (server) => {
  const seen = async () => (await server.fetch('/streams/seen')).json()
  const cleanedUp = (name) =>
    vi.waitFor(async () => expect((await seen()).cleanedUp).toContain(name), patiently)

  it('sends what eventsource-parser reads', async () => {
    const response = await server.fetch('/feed?key=open')
    expect(response.headers.get('Content-Type')).toBe('text/event-stream; charset=utf-8')
    const found = []
    const record = (each) => found.push(each)
    createParser({ onEvent: record, onRetry: record, onError: record }).feed(await response.text())
    expect(found).toEqual([
      20,
      { event: 'paid', id: '7', data: JSON.stringify(paid) },
      { data: JSON.stringify(text) },
      { event: 'ping', data: '' },
    ])
  })

  it('runs the guards first', async () => {
    const stream = createClient(server.url).events('/feed')
    await expect(stream.next()).rejects.toMatchObject({ name: 'EventsError', status: 401 })
  })

  it('sends heartbeats, and runs finally when the client leaves', async () => {
    const [response] = await once(get(`${server.url}/streams/quiet/left`), 'response')
    let body = ''
    for await (const chunk of response) {
      body += chunk
      if (body.includes('"hello"\n\n:\n\n:\n\n')) break
    }
    expect(body).toMatch(/^:\n\ndata: "hello"\n\n(:\n\n){2,}$/)
    await cleanedUp('left')
  })

  it('waits for a client that does not read', async () => {
    const [response] = await once(get(`${server.url}/streams/flood`), 'response')
    let [before, produced] = [-1, 0]
    while (produced !== before || !produced) {
      await pause(200)
      ;[before, produced] = [produced, (await seen()).produced]
    }
    expect(produced).toBeLessThan(1000)
    response.destroy()
    await cleanedUp('flood')
  })

  it('runs the client on the runtime', async () => {
    const response = await server.fetch('/in-process')
    expect(await response.json()).toEqual(['paid', 'message', 'ping', 'AbortError'])
  })

  it.runIf(hasBrowser())("is read by Chromium's EventSource, which resumes", async () => {
    browser ??= launchBrowser()
    const page = await (await browser).newPage()
    await page.goto(`${server.url}/streams/seen`)
    const received = await page.evaluate(
      () =>
        new Promise((resolve) => {
          const source = new EventSource('/feed?key=open')
          const found = []
          for (const name of ['paid', 'message', 'resumed']) {
            source.addEventListener(name, ({ data, lastEventId }) => {
              found.push([name, lastEventId, JSON.parse(data)])
              if (name !== 'resumed') return
              source.close()
              resolve(found)
            })
          }
        }),
    )
    await page.close()
    expect(received).toEqual([
      ['paid', '7', paid],
      ['message', '7', text],
      ['resumed', '7', '7'],
    ])
  })

  it.runIf(server.runtime === 'bun')("outlasts Bun's idle limit by default", async () => {
    const stream = createClient(server.url).events('/streams/slow', { retries: 0 })
    expect((await stream.next()).value.data).toBe('late')
  })
})
