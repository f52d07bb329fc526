import { Task, type TaskOutcome } from 'dunder/task'
import { expectTypeOf } from 'vitest'

const count = Task.deferred<number>()
expectTypeOf(await count).toEqualTypeOf<number>()
expectTypeOf(count.wait()).toEqualTypeOf<Promise<number>>()
expectTypeOf(count.then(async (n) => `${n}`).catch(() => null)).toEqualTypeOf<Task<string | null>>()
expectTypeOf(Task.try((signal) => fetch('', { signal }))).toEqualTypeOf<Task<Response>>()
expectTypeOf(await Task.all([count, Promise.resolve('a')])).toEqualTypeOf<[number, string]>()
expectTypeOf(await Task.all(new Set([count]))).toEqualTypeOf<number[]>()
expectTypeOf(await Task.allSettled([count])).toEqualTypeOf<[TaskOutcome<number>]>()
expectTypeOf(await Task.race([count, Promise.resolve('a')])).toEqualTypeOf<number | string>()
Task.deferred().resolve()
count.canceled(() => {}).resolve(1)
// @ts-expect-error the value is a number
count.resolve('1')
// @ts-expect-error only a deferred task is settled from outside
count.then(String).resolve('1')
