import { getEventListeners } from 'node:events'
import { Task, TaskCanceledError, TaskStateError, TaskTimeoutError } from 'dunder/task'
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'

const microtasks = () => new Promise((resolve) => setImmediate(resolve))
const raise = (reason) => {
  throw reason
}

describe('settling', () => {
  it.each([
    [3, ['3 seats booked', 'closed']],
    [0, ['sold out', 'closed']],
  ])('runs an executor and its handlers for %d seats', async (seats, expected) => {
    const log = []
    await new Task((resolve, reject) => (seats ? resolve(seats) : reject('sold out')))
      .then((count) => `${count} seats`)
      .then((text) => log.push(`${text} booked`))
      .catch((reason) => log.push(reason))
      .finally(() => log.push('closed'))
    expect(log).toEqual(expected)
  })

  it('shows its state at once', () => {
    const tasks = Array.from({ length: 4 }, () => Task.deferred())
    tasks[1].resolve({})
    tasks[2].catch(() => {})
    tasks[2].reject()
    tasks[3].cancel()
    expect(tasks.map((task) => task.state)).toEqual([
      'pending',
      'fulfilled',
      'rejected',
      'canceled',
    ])
  })

  it('feeds a deferred value through handlers that were attached before', async () => {
    const start = Task.deferred()
    const greeting = start.then((n) => `Table ${n}`, String)
    const total = start
      .then((n) => n * 3)
      .then((n) => n + 4)
      .then((n) => n + 1)
    start.resolve(5)
    expect([await greeting, await total.wait()]).toEqual(['Table 5', 20])
  })

  it('passes an error from catch to catch, and a recovered value to finally', async () => {
    const last = vi.fn(() => 'ignored')
    const result = Task.resolve(10)
      .then((n) => raise(n + 1))
      .catch(raise)
      .catch((n) => raise(n + 1))
      .catch((n) => n + 1)
      .finally(last)
    expect(await result).toBe(13)
    expect(last).toHaveBeenCalledExactlyOnceWith(13)
  })

  it('keeps a rejection through finally, unless finally fails itself', async () => {
    const last = vi.fn()
    await expect(Task.reject('first').finally(last)).rejects.toBe('first')
    expect(last).toHaveBeenCalledWith('first')
    await expect(Task.resolve(1).finally(async () => raise('second'))).rejects.toBe('second')
  })

  it('adopts and wraps foreign thenables', async () => {
    // biome-ignore lint/suspicious/noThenProperty: a foreign thenable
    const foreign = (value) => ({ then: (resolve) => resolve(`foreign ${value}`) })
    expect(await Task.resolve('a').then(foreign).then(Task.resolve)).toBe('foreign a')
    expect(await new Task((resolve, reject) => foreign('b').then(resolve, reject))).toBe(
      'foreign b',
    )
  })

  it('runs try at once, and rejects on a throw from it or from an async executor', async () => {
    expect(Task.try(() => 1).state).toBe('fulfilled')
    await expect(Task.try(() => raise('sync'))).rejects.toBe('sync')
    await expect(new Task(async () => raise('async'))).rejects.toBe('async')
  })

  it('points to deferred when there is no executor', () => {
    expect(() => new Task()).toThrow('use Task.deferred()')
  })
})

describe('faults', () => {
  it('throws when a deferred task is settled twice, and keeps the first outcome', async () => {
    const task = Task.deferred()
    task.resolve(Promise.resolve(1))
    expect(() => task.reject('late')).toThrow(TaskStateError)
    expect(await task).toBe(1)
  })

  it('tells an error handler anywhere in the chain instead, and not catch', async () => {
    const [onFault, onRejected] = [vi.fn(), vi.fn()]
    const task = Task.deferred()
    const end = task.catch(onRejected).error(onFault)
    task.resolve(1)
    task.resolve(2)
    expect(await end).toBe(1)
    expect(onFault.mock.calls).toMatchObject([[{ name: 'TaskStateError', cause: 2 }]])
    expect(onRejected).not.toHaveBeenCalled()
  })

  it('reports an executor that settles twice, and never throws into it', async () => {
    const twice = (resolve, reject) => [resolve(1), reject(2)]
    const onFault = vi.fn()
    expect(await Promise.all([new Task(twice), new Task(twice).error(onFault)])).toEqual([1, 1])
    expect(onFault).toHaveBeenCalledExactlyOnceWith(expect.any(TaskStateError))
  })

  it('reports a canceled handler that throws, but not a rejection', async () => {
    const onFault = vi.fn()
    Task.deferred()
      .error(onFault)
      .canceled(() => raise('clean-up'))
      .cancel()
    await expect(Task.reject('plain').error(onFault)).rejects.toBe('plain')
    await microtasks()
    expect(onFault.mock.calls).toEqual([['clean-up']])
  })
})

describe('canceling', () => {
  it.each(['first', 'last'])(
    'runs only canceled handlers when the %s task is canceled',
    async (which) => {
      const log = []
      const first = Task.deferred().canceled((reason) => log.push(`first: ${reason}`))
      const last = first
        .then(() => log.push('then'))
        .catch(() => log.push('catch'))
        .finally(() => log.push('finally'))
        .canceled((reason) => log.push(`last: ${reason}`))
      expect({ first, last }[which].cancel('closed')).toBe(true)
      first.resolve(1)
      first.reject(2)
      await microtasks()
      expect(log.sort()).toEqual(['first: closed', 'last: closed'])
    },
  )

  it('rejects wait() and a bare await', async () => {
    const task = Task.deferred()
    const waiting = [task.wait(), (async () => await task.then(String))()]
    task.cancel('closed')
    for (const promise of [...waiting, task.wait()]) {
      await expect(promise).rejects.toMatchObject({ name: 'TaskCanceledError', reason: 'closed' })
    }
  })

  it('does nothing to a task that has ended, and tells a late handler of an earlier cancel', async () => {
    const done = Task.resolve(1)
    expect([done.cancel(), done.signal.aborted, await done]).toEqual([false, false, 1])
    const task = Task.deferred()
    expect([task.cancel('first'), task.cancel('second')]).toEqual([true, false])
    expect(await new Promise((resolve) => task.canceled(resolve))).toBe('first')
    expect(task.signal.reason).toBeInstanceOf(TaskCanceledError)
  })

  it('aborts the work only when the last branch that waits for it is canceled', () => {
    const work = Task.try(() => new Promise(() => {}))
    const [left, right] = [work.then(String), work.then(Number)]
    left.cancel()
    expect(work.signal.aborted).toBe(false)
    right.cancel()
    expect(work.signal.aborted).toBe(true)
  })

  it('travels into and out of a task that a handler returned', async () => {
    const inner = [Task.deferred(), Task.deferred()]
    const outer = inner.map((task) => Task.resolve().then(() => task))
    await microtasks()
    outer[0].cancel()
    inner[1].cancel()
    await microtasks()
    expect([inner[0].state, outer[1].state]).toEqual(['canceled', 'canceled'])
  })

  it('travels through a chain of 20,000 tasks', () => {
    const first = Task.deferred()
    Array.from({ length: 20_000 })
      .reduce((task) => task.then(String), first)
      .cancel()
    expect(first.state).toBe('canceled')
  })

  it('follows a signal, and lets go of it on ending', async () => {
    const controller = new AbortController()
    const { signal } = controller
    await Task.try(async () => 1, { signal })
    expect(getEventListeners(signal, 'abort')).toEqual([])
    const tasks = [Task.deferred({ signal }), Task.deferred().follow(signal)]
    controller.abort('gone')
    for (const task of tasks) await expect(task).rejects.toMatchObject({ reason: 'gone' })
  })

  it('never starts work for a signal that has aborted', () => {
    const work = vi.fn()
    expect(Task.try(work, { signal: AbortSignal.abort() }).state).toBe('canceled')
    expect(work).not.toHaveBeenCalled()
  })
})

describe('wait', () => {
  beforeEach(() => vi.useFakeTimers())
  afterEach(() => vi.useRealTimers())

  it('gives up after a second by default, and leaves the task to go on', async () => {
    const task = Task.deferred()
    const waiting = task.wait()
    vi.advanceTimersByTime(999)
    expect(vi.getTimerCount()).toBe(1)
    vi.advanceTimersByTime(1)
    await expect(waiting).rejects.toEqual(new TaskTimeoutError(1000))
    task.resolve('late')
    expect(await task.wait(0)).toBe('late')
  })

  it('cancels the task if asked to', async () => {
    const task = Task.deferred()
    const waiting = task.wait(50, { cancel: true })
    vi.advanceTimersByTime(50)
    await expect(waiting).rejects.toThrow(TaskTimeoutError)
    expect(task.state).toBe('canceled')
  })

  it('keeps a task from being canceled by a branch only while it waits', async () => {
    const task = Task.deferred()
    const waiting = task.wait(50)
    task.then(String).cancel()
    expect(task.state).toBe('pending')
    vi.advanceTimersByTime(50)
    await expect(waiting).rejects.toThrow(TaskTimeoutError)
    task.then(String).cancel()
    expect(task.state).toBe('canceled')
  })

  it.each(['resolve', 'reject', 'cancel'])('leaves no timer after %s', async (method) => {
    const task = Task.deferred()
    const waiting = Promise.allSettled([task.wait(), task.wait(Infinity)])
    expect(vi.getTimerCount()).toBe(1)
    task[method]()
    await waiting
    expect(vi.getTimerCount()).toBe(0)
  })

  it.each([-1, Number.NaN, 2 ** 31])('refuses a timeout of %d', (timeout) => {
    expect(() => Task.resolve().wait(timeout)).toThrow(RangeError)
  })
})
