import { chain, LAST_STATE, STOP } from 'dunder/pipeline'
import { describe, expect, it, vi } from 'vitest'

const halve = (n) => {
  if (n % 2) throw new Error(`${n} is odd`)
  return n / 2
}

describe('chain', () => {
  it('transforms numbers, lists and text synchronously', () => {
    expect(
      chain(4)
        .pipe((n) => n + 3)
        .pipe((n) => n * 3)
        .result(),
    ).toBe(21)
    const total = chain([3, 8, 5, 12])
      .pipe((all) => all.filter((n) => n > 4))
      .pipe((large) => large.map((n) => n * 100))
      .pipe((cents) => cents.reduce((sum, n) => sum + n))
    expect(total.result()).toBe(2500)
    expect(
      chain('sale')
        .pipe((word) => `${word} today`)
        .pipe((text) => `*${text}*`)
        .result(),
    ).toBe('*sale today*')
  })

  it('takes static values, and no value at all', () => {
    expect(
      chain(1)
        .pipe('two')
        .pipe((text) => text.length)
        .result(),
    ).toBe(3)
    expect(chain(1).pipe(null).result()).toBeNull()
    expect(chain().result()).toBeUndefined()
  })

  it('gives a transform the value alone', () => {
    expect(
      chain('11')
        .pipe((...args) => args)
        .result(),
    ).toEqual(['11'])
  })

  it('ends with the last value on STOP, and keeps it on LAST_STATE', () => {
    const capped = (start) =>
      chain(start)
        .pipe((n) => n + 1)
        .pipe((n) => (n >= 20 ? STOP : LAST_STATE))
        .pipe((n) => n * 2)
        .result()
    expect([capped(19), capped(3)]).toEqual([20, 8])
  })

  it('runs nothing until asked, and then once', async () => {
    const load = vi.fn(async () => 6)
    const lazy = chain(load).pipe(halve)
    expect(load).not.toHaveBeenCalled()
    expect([await lazy.result(), await lazy.result()]).toEqual([3, 3])
    expect(load).toHaveBeenCalledOnce()
  })

  it('holds a rejected promise quietly until asked', async () => {
    const lazy = chain(Promise.reject(new Error('offline')))
    await new Promise((resolve) => setImmediate(resolve))
    await expect(lazy.result()).rejects.toThrow('offline')
  })

  it('branches without sharing', () => {
    const start = chain(8).pipe(halve)
    expect([start.pipe(halve).result(), start.pipe(String).result(), start.result()]).toEqual([
      2,
      '4',
      4,
    ])
  })

  it('runs 10,000 transforms', () => {
    let long = chain(0).catch(() => STOP)
    for (let count = 0; count < 10_000; count++) long = long.pipe((n) => n + 1)
    expect(long.result()).toBe(10_000)
  })
})

describe.each([
  ['synchronous', (work) => work],
  [
    'asynchronous',
    (work) =>
      async (...args) =>
        work(...args),
  ],
])('catch with %s steps', (_, style) => {
  const steps = (start) =>
    start
      .pipe(style(halve))
      .pipe(style(halve))
      .pipe((n) => n + 100)

  it.each([
    ['null for STOP', STOP, null],
    ['the last good value for LAST_STATE', LAST_STATE, 103],
    ['the value it returns', 50, 150],
  ])('goes by %s, before or after the steps', async (_, answer, result) => {
    const recover = style(() => answer)
    expect(await steps(chain(6).catch(recover)).result()).toBe(result)
    expect(await steps(chain(6)).catch(recover).result()).toBe(result)
  })

  it('gets each error with the last good value', async () => {
    const recover = vi.fn((_error, last) => last)
    expect(await steps(chain(5).catch(recover)).result()).toBe(105)
    expect(recover.mock.calls).toEqual([
      [new Error('5 is odd'), 5],
      [new Error('5 is odd'), 5],
    ])
  })

  it('throws without one', async () => {
    await expect(async () => steps(chain(6)).result()).rejects.toThrow('3 is odd')
  })
})
