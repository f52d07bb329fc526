import { Task, TaskCanceledError } from 'dunder/task'
import { describe, expect, it } from 'vitest'

const canceled = () => Task.deferred({ signal: AbortSignal.abort('closed') })

describe('combinators', () => {
  it('all gives the values in order, or the first failure', async () => {
    expect(await Task.all(new Set([Task.try(async () => 1), Promise.resolve(2), 3]))).toEqual([
      1, 2, 3,
    ])
    await expect(Task.all([Task.deferred(), Task.reject('no')])).rejects.toBe('no')
  })

  it('all is canceled with one of its members, and cancels the others', async () => {
    const other = Task.deferred()
    await expect(Task.all([other, canceled()])).rejects.toThrow(TaskCanceledError)
    expect(other.state).toBe('canceled')
  })

  it('allSettled lists every ending', async () => {
    expect(await Task.allSettled([1, Task.reject('no'), canceled()])).toEqual([
      { status: 'fulfilled', value: 1 },
      { status: 'rejected', reason: 'no' },
      { status: 'canceled', reason: 'closed' },
    ])
  })

  it('any gives the first value, or every reason', async () => {
    expect(await Task.any([Task.reject('no'), canceled(), Promise.resolve(3)])).toBe(3)
    await expect(Task.any([Task.reject('no'), canceled()])).rejects.toMatchObject({
      name: 'AggregateError',
      errors: ['no', { reason: 'closed' }],
    })
  })

  it('race goes by the first to settle, past canceled members', async () => {
    expect(await Task.race([canceled(), Task.deferred(), Promise.resolve(2)])).toBe(2)
    await expect(Task.race([Task.deferred(), Task.reject('no')])).rejects.toBe('no')
  })

  it.each(['any', 'race'])('%s is canceled when all its members are', async (name) => {
    await expect(Task[name]([canceled(), canceled()])).rejects.toThrow(TaskCanceledError)
  })

  it('ends with no members', async () => {
    expect([await Task.all([]), await Task.allSettled([])]).toEqual([[], []])
    await expect(Task.any([])).rejects.toThrow(AggregateError)
    await expect(Task.race([])).rejects.toThrow('Task.race() needs at least one member')
  })

  it.each(['all', 'allSettled', 'any', 'race'])('%s passes cancellation to its members', (name) => {
    const members = [Task.deferred(), Task.deferred(), Task.deferred()]
    members[0].catch(() => {})
    Task[name](members.slice(0, 2)).then(String).cancel('closed')
    Task[name](members.slice(2), { signal: AbortSignal.abort('gone') })
    expect(members.map(({ signal }) => signal.reason.reason)).toEqual(['closed', 'closed', 'gone'])
  })

  it('spares a member that is wrapped in a native promise', () => {
    const shared = Task.deferred()
    Task.all([Promise.resolve(shared)]).cancel()
    expect(shared.state).toBe('pending')
  })

  it('cancels the losers only if asked to', async () => {
    const loser = Task.deferred()
    await Task.race([1, loser])
    expect(loser.state).toBe('pending')
    await Task.race([1, loser], { cancelRest: true })
    expect(loser.state).toBe('canceled')
  })
})
