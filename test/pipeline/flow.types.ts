import {
  chain,
  filter,
  filters,
  fromHono,
  LAST_STATE,
  type MiddlewareContext,
  type Next,
  type Pipeline,
  pipeline,
  STOP,
  type Stop,
} from 'dunder/pipeline'
import { cors } from 'hono/cors'
import { expectTypeOf } from 'vitest'

type Later<Value> = Value | Promise<Value>

// Types flow from step to step, and synchronous steps give a plain result.
const digits = pipeline<number>()
  .pipe('text', (n, next) => next(n.toFixed()))
  .map((text) => text.split(''))
  .pipe((_list, next) => next())
expectTypeOf(digits(1)).toEqualTypeOf<string[]>()
expectTypeOf(digits.without('text').each([1])).toEqualTypeOf<string[][]>()
digits satisfies Pipeline<number, string[]>
// @ts-expect-error the input is a number
digits('1')
// @ts-expect-error it holds no input
digits.run()
// @ts-expect-error the value is a list by now
digits.map((text: string) => text)
expectTypeOf(pipeline(1).map(String).run()).toEqualTypeOf<string>()
expectTypeOf(digits.flush()(1)).toEqualTypeOf<number>()

// What ends a run joins the result, and does not reach later steps.
const checked = pipeline<number>()
  .pipe((n, next, stop) => (n < 0 ? stop(null) : next({ n })))
  .map(({ n }) => n)
expectTypeOf(checked(1)).toEqualTypeOf<number | null>()
expectTypeOf(checked.catch((_, input) => [input])(1)).toEqualTypeOf<number | null | number[]>()
expectTypeOf(pipeline<number>().pipe((_, _next, stop) => stop('x'))(1)).toEqualTypeOf<string>()
expectTypeOf(pipeline<boolean>().pipe((b, next) => next(!b))(true)).toEqualTypeOf<boolean>()
expectTypeOf(pipeline<number>().map((n) => (n ? `${n}` : STOP))(1)).toEqualTypeOf<string | number>()

// One asynchronous step is enough.
expectTypeOf(digits.map(async (list) => list.length)(1)).toEqualTypeOf<Later<number>>()
expectTypeOf(digits.pipe(async (list, next) => next(list.length)).map(String)(1)).toEqualTypeOf<
  Later<string>
>()
expectTypeOf(digits.pipe((_, next) => next(Promise.resolve(1)))(1)).toEqualTypeOf<Later<number>>()
expectTypeOf(digits.pipe(async (_, next) => void (await next()))(1)).toEqualTypeOf<
  Later<string[]>
>()
expectTypeOf(
  pipeline<string>()
    .map((text) => JSON.parse(text))
    .map(String)('1'),
).toEqualTypeOf<string>()
expectTypeOf(
  pipeline<string>()
    .pipe((text, next) => next(JSON.parse(text)))
    .map(String)('1'),
).toEqualTypeOf<string>()

// Methods, lists and nested pipelines.
class Codes {
  measure(code: string, next: Next, stop: Stop) {
    return code ? next(code.length) : stop(false)
  }
}
expectTypeOf(pipeline<string>().pipe([Codes, 'measure'])('a')).toEqualTypeOf<number | boolean>()
expectTypeOf(pipeline<string>().pipe('m', [new Codes(), 'measure'])('a')).toEqualTypeOf<
  number | boolean
>()
// @ts-expect-error there is no such method
pipeline<string>().pipe([Codes, 'missing'])
// @ts-expect-error the method takes text
pipeline<number>().pipe([Codes, 'measure'])
const listed = pipeline<number>().pipe([
  (n, next) => next(n + 1),
  (n, next, stop) => (n ? next() : stop('zero')),
])
expectTypeOf(listed(1)).toEqualTypeOf<number | string>()
// @ts-expect-error a step in a list must keep the type
pipeline<number>().pipe([(n, next) => next(`${n}`)])
expectTypeOf(pipeline<number>().pipe(checked).map(String)(1)).toEqualTypeOf<string | null>()
expectTypeOf(pipeline<number>().pipe(digits.map(async () => 1))(1)).toEqualTypeOf<Later<number>>()
// @ts-expect-error the nested pipeline takes a number
pipeline<string>().pipe(digits)

// Context.
const rated = pipeline<number>().withContext(() => ({ rate: 2 }))
expectTypeOf(rated.map((_, context) => context)(1)).toEqualTypeOf<{ rate: number }>()
// @ts-expect-error the context needs a rate
rated.run(1, {})

// Hono.
pipeline<Request, MiddlewareContext>()
  .pipe(fromHono(cors()))
  .pipe(async (request, next) => (await next(request)).headers.set('X-Seen', '1'))
  .pipe((request, _next, _stop, { handler }) => handler(request))
  .asMiddleware()
const served = pipeline<Request>()
  .pipe(fromHono(cors()))
  .map(() => new Response())
expectTypeOf(served(new Request(''))).toEqualTypeOf<Later<Response>>()
// @ts-expect-error only a pipeline of requests is middleware
digits.asMiddleware()
// @ts-expect-error Hono middleware takes a request
digits.pipe(fromHono(cors()))

// Chains.
expectTypeOf(
  chain(1)
    .pipe(String)
    .pipe((text) => [text])
    .result(),
).toEqualTypeOf<string[]>()
expectTypeOf(chain(1).pipe({ a: 1 }).result()).toEqualTypeOf<{ a: number }>()
expectTypeOf(
  chain(async () => 1)
    .pipe(String)
    .result(),
).toEqualTypeOf<Later<string>>()
expectTypeOf(
  chain(1)
    .pipe((n) => (n ? [n] : STOP))
    .pipe(([n]) => !n)
    .result(),
).toEqualTypeOf<boolean | number>()
expectTypeOf(
  chain(1)
    .catch(() => STOP)
    .pipe(String)
    .result(),
).toEqualTypeOf<string | null>()
expectTypeOf(
  chain(1)
    .catch(() => LAST_STATE)
    .pipe(String)
    .result(),
).toEqualTypeOf<string | number>()
// @ts-expect-error a transform of the wrong type is not a static value
chain(1).pipe((text: string) => text)

// Filters.
const isText = (value: unknown): value is string => typeof value === 'string'
expectTypeOf(filter<unknown>().and(isText).select([])).toEqualTypeOf<string[]>()
expectTypeOf(filter<string>().as('integer').partition([])).toEqualTypeOf<{
  kept: number[]
  rejected: string[]
}>()
const named = filters<number>().define({ even: (empty) => empty.and((n) => n % 2 === 0) })
named.all('even', '!even')
named.negateWith('no-').get('no-even')
// @ts-expect-error there is no such filter
named.get('odd')
// @ts-expect-error transforms come first
filter<string>().and(Boolean).as('integer')
