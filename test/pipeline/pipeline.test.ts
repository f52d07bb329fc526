import { LAST_STATE, pipeline, STOP } from 'dunder/pipeline'
import { describe, expect, it } from 'vitest'

const fail = (message) => () => {
  throw new Error(message)
}
const label = pipeline()
  .pipe('trim', (text, next) => next(text.trim()))
  .pipe('shout', (text, next) => next(text.toUpperCase()))

describe('running', () => {
  it('is callable, reusable and synchronous', () => {
    const fare = pipeline()
      .pipe((cents, next) => next(cents * 0.75))
      .pipe((cents, next) => next(cents + 20))
    expect([fare(200), fare(400), fare.run(800)]).toEqual([170, 320, 620])
  })

  it('runs on demand with the input it holds', () => {
    const fare = pipeline(200).pipe((cents, next) => next(cents / 2))
    expect([fare.run(), fare(), fare.run(50)]).toEqual([100, 100, 25])
  })

  it('tidies text through several steps', () => {
    const tidy = pipeline()
      .pipe((text, next) => next(text.replaceAll(/<\/?\w+>/g, '')))
      .pipe((text, next) => next(text.replaceAll(/\s+/g, ' ').trim()))
      .pipe((text, next) => next(text.replaceAll('&', '&amp;')))
    expect(tidy('  <b>Fish</b>   &  chips £4 ')).toBe('Fish &amp; chips £4')
  })

  it('leaves a pipeline as it was when another is built from it', () => {
    const longer = label.map((text) => `${text}!`)
    expect([longer(' a '), label(' a ')]).toEqual(['A!', 'A'])
  })

  it('waits for asynchronous steps, promises given to next, and other thenables', async () => {
    const answer = pipeline()
      .pipe(async (question, next) => next({ question, words: await question.split(' ') }))
      .pipe(({ words }, next) => next(Promise.resolve(words.at(-1))))
      // biome-ignore lint/suspicious/noThenProperty: a foreign thenable
      .map((topic) => ({ then: (resolve) => resolve(`See the page on ${topic}`) }))
    expect(await answer('tell me about refunds')).toBe('See the page on refunds')
  })

  it('passes the same value on for next() and undefined for next(undefined)', () => {
    expect(pipeline().pipe((_, next) => next())(7)).toBe(7)
    expect(pipeline().pipe((_, next) => next(undefined))(7)).toBeUndefined()
  })

  it('maps a list, directly or as a plain function', async () => {
    const odd = pipeline()
      .map((n) => n * 2)
      .map((n, context) => n + 1 + Object.keys(context).length)
    expect(odd.each(new Set([1, 2, 3]))).toEqual([3, 5, 7])
    expect([1, 2, 3].map(odd)).toEqual([3, 5, 7])
    expect(await odd.map(async (n) => -n).each([1, 2])).toEqual([-3, -5])
  })

  it('leaves no rejection unhandled when a later input of each() throws', async () => {
    const mixed = pipeline().map((n) =>
      n === 1 ? Promise.reject(new Error('late')) : fail('now')(),
    )
    expect(() => mixed.each([1, 2])).toThrow('now')
    await new Promise((resolve) => setImmediate(resolve))
  })

  it('runs 10,000 transforms, synchronous or not, and 500 wrapping steps', async () => {
    const repeat = (count, add) => Array.from({ length: count }).reduce(add, pipeline())
    expect(repeat(10_000, (built) => built.map((n) => n + 1))(0)).toBe(10_000)
    expect(await repeat(10_000, (built) => built.map(async (n) => n + 1))(0)).toBe(10_000)
    expect(repeat(500, (built) => built.pipe((n, next) => next(n + 1)))(0)).toBe(500)
  })
})

describe('stopping', () => {
  const review = pipeline()
    .pipe((post, next, stop) => (post.staff ? stop('published') : next(post.text)))
    .pipe((text, next, stop) => (text.includes('casino') ? stop('refused') : next()))
    .pipe((text, next) => next(`queued: ${text}`))

  it.each([
    [{ staff: true, text: 'casino' }, 'published'],
    [{ text: 'best casino' }, 'refused'],
    [{ text: 'hello' }, 'queued: hello'],
  ])('ends %j with %s', (post, result) => {
    expect(review(post)).toBe(result)
  })

  it('checks an address in stages', async () => {
    const check = pipeline()
      .pipe((input, next, stop) => (typeof input === 'string' ? next() : stop('not text')))
      .pipe((text, next, stop) => (text.includes('@') ? next(text.split('@')[1]) : stop('no @')))
      .pipe(async (host, next, stop) => (host === 'mail.test' ? next(true) : stop('no mail host')))
    const inputs = [4, 'ann', 'ann@web.test', 'ann@mail.test']
    expect(await check.each(inputs)).toEqual(['not text', 'no @', 'no mail host', true])
  })

  it('stays stopped when a step forgets to return', () => {
    const guarded = pipeline()
      .pipe((_, next, stop) => {
        stop('refused')
        next()
        return 'allowed'
      })
      .map(fail('reached'))
    expect(guarded(1)).toBe('refused')
  })

  it('ends with what a step returns without calling next', () => {
    expect(
      pipeline()
        .pipe(() => 'cached')
        .map(fail('reached'))(1),
    ).toBe('cached')
  })

  it('names a step that neither goes on nor answers', () => {
    expect(() => label.pipe(() => {})('a')).toThrow('Step #3 of the pipeline returned nothing')
  })

  it('takes STOP and LAST_STATE from a transform', async () => {
    const doubled = pipeline().map((n) => n * 2)
    expect(doubled.map(() => STOP).map(fail('reached'))(2)).toBe(4)
    expect(await doubled.map(async () => STOP).map(fail('reached'))(2)).toBe(4)
    expect(doubled.map(() => LAST_STATE).map((n) => n + 1)(2)).toBe(5)
  })
})

describe('the way back', () => {
  it('runs code after next in reverse order, also after a stop', async () => {
    const events = []
    const wrap = (name) => async (_, next) => {
      events.push(`${name} in`)
      events.push(`${name} out ${await next()}`)
    }
    const wrapped = pipeline()
      .pipe([wrap('a'), wrap('b')])
      .pipe((_, _next, stop) => stop('done'))
    expect(await wrapped(0)).toBe('done')
    expect(events).toEqual(['a in', 'b in', 'b out done', 'a out done'])
  })

  it('lets a step replace the result', () => {
    expect(
      pipeline()
        .pipe((_, next) => `[${next()}]`)
        .pipe(label)(' a '),
    ).toBe('[A]')
  })

  it('lets a step run the rest again', () => {
    let tries = 0
    const retry = (_, next) => {
      try {
        return next()
      } catch {
        return next()
      }
    }
    expect(
      pipeline()
        .pipe(retry)
        .map(() => (++tries < 2 ? fail('flaky')() : tries))(0),
    ).toBe(2)
  })

  it.each([
    ['throw', fail('lost')],
    ['rejection', async () => fail('lost')()],
  ])('keeps a %s that a step caught and put nothing in place of', async (_, transform) => {
    const swallow = async (_, next) => {
      try {
        await next()
      } catch {}
    }
    await expect(pipeline().pipe(swallow).map(transform)(0)).rejects.toThrow('lost')
  })
})

describe('methods and lists', () => {
  class Codes {
    calls = 0
    check(code, next, stop) {
      return code ? next(`${code}/${++this.calls}`) : stop('empty')
    }
    static lower(code, next) {
      return next(code.toLowerCase())
    }
  }

  it('makes an instance of a class for each call', () => {
    expect(pipeline().pipe([Codes, 'check']).each(['a', 'b', ''])).toEqual(['a/1', 'b/1', 'empty'])
  })

  it('calls the method of a given object on that object', () => {
    expect(pipeline().pipe([new Codes(), 'check']).each(['a', 'b'])).toEqual(['a/1', 'b/2'])
  })

  it('takes a list of functions, methods and static methods, under one name or none', () => {
    const list = [(code, next) => next(`${code}X`), [Codes, 'lower'], [Codes, 'check']]
    const named = pipeline().pipe('codes', list)
    expect([pipeline().pipe(list)('A'), named('A'), named.without('codes')('A')]).toEqual([
      'ax/1',
      'ax/1',
      'A',
    ])
  })

  it.each([
    [() => pipeline().pipe([Codes, 'missing']), 'pipe() found no method "missing" on Codes'],
    [() => pipeline().pipe('name'), 'pipe() takes a function, not undefined'],
    [() => pipeline().pipe([null]), 'pipe() takes a function, not null'],
    [() => pipeline().map(3), 'map() takes a function, not number'],
    [() => pipeline().watch(), 'watch() takes a function'],
    [() => pipeline().catch(), 'catch() takes a function'],
    [() => pipeline().withContext(null), 'withContext() takes an object'],
    [() => label.map('trim', String), 'already has a step named "trim"'],
  ])('refuses a mistake while building (%#)', (build, message) => {
    expect(build).toThrow(message)
  })
})

describe('names', () => {
  it('runs only some steps, or all but some', () => {
    const marked = label.map((text) => `${text}!`)
    expect(marked.only('trim')(' a ')).toBe('a')
    expect(marked.only(['shout', 'trim'])(' a ')).toBe('A')
    expect(marked.without('shout')(' a ')).toBe('a!')
    expect(marked.only('trim').without(['shout'])(' a ')).toBe('a')
  })

  it.each(['only', 'without'])('refuses an unknown name in %s', (method) => {
    expect(() => label[method]('trim', 'whisper')).toThrow(
      new RangeError('The pipeline has no step named "whisper". Its names: trim, shout.'),
    )
  })

  it('shows watchers each step that ran, in order', async () => {
    const seen = []
    const watched = label
      .watch((...row) => seen.push(row))
      .map(async (text) => text.length)
      .pipe('end', (n, _next, stop) => stop(-n))
      .map(fail('reached'))
    await watched(' ab ')
    await watched.without('trim', 'shout')('x')
    expect(seen).toEqual([
      ['trim', ' ab ', 'ab'],
      ['shout', 'ab', 'AB'],
      ['#3', 'AB', 2],
      ['end', 2, -2],
      ['#3', 'x', 1],
      ['end', 1, -1],
    ])
  })

  it('flushes the steps and keeps the rest', () => {
    const flushed = label.catch(() => 'caught').flush()
    expect([flushed(' a '), flushed.map('trim', fail('no'))(' a ')]).toEqual([' a ', 'caught'])
  })
})

describe('context', () => {
  const visit = async (name, next, _stop, context) => {
    context.names = [...(context.names ?? []), name]
    await Promise.resolve()
    return next(context.names)
  }

  it('shares a given object between the steps and the caller', () => {
    const session = { user: 'ann', rights: ['edit'], log: [] }
    const edit = pipeline({ page: 7 })
      .withContext(session)
      .pipe((_, next, stop, { rights, log }) => {
        if (!rights.includes('edit')) return stop('forbidden')
        log.push('allowed')
        return next()
      })
      .map((change, { user, log }) => ({ ...change, user, entry: log.push('saved') }))
    expect(edit.run()).toEqual({ page: 7, user: 'ann', entry: 2 })
    expect(session.log).toEqual(['allowed', 'saved'])
    expect(edit.run({ page: 8 }, { rights: [] })).toBe('forbidden')
  })

  it('gives concurrent runs a context each', async () => {
    const visits = pipeline().pipe(visit)
    expect(await visits.each(['a', 'b'])).toEqual([['a'], ['b']])
    expect(await visits.withContext(() => ({ names: ['z'] })).each(['a', 'b'])).toEqual([
      ['z', 'a'],
      ['z', 'b'],
    ])
  })
})

describe('catch', () => {
  const describeFailure = (error, input, context) => [error.message, input, context.stage]
  const paying = pipeline().map((order, context) => {
    context.stage = 'payment'
    return order.total
  })

  it('gets the error, the original input and the context, wherever it stands', async () => {
    const expected = ['declined', { total: 5 }, 'payment']
    expect(paying.pipe(fail('declined')).catch(describeFailure)({ total: 5 })).toEqual(expected)
    const rejecting = paying.catch(describeFailure).map(async () => fail('declined')())
    expect(await rejecting({ total: 5 })).toEqual(expected)
  })

  it('lets an error through when there is none, or when it throws', () => {
    expect(() => paying.pipe(fail('declined'))({})).toThrow('declined')
    expect(() => paying.pipe(fail('declined')).catch(fail('worse'))({})).toThrow('worse')
  })
})

describe('nesting', () => {
  const positive = pipeline().pipe((n, next, stop) => (n > 0 ? next() : stop(0)))

  it('ends the whole run on a stop in a piped pipeline, but not in a mapped one', () => {
    expect(
      pipeline()
        .pipe(positive)
        .map((n) => n + 1)
        .each([5, -5]),
    ).toEqual([6, 0])
    expect(
      pipeline()
        .map(positive)
        .map((n) => n + 1)
        .each([5, -5]),
    ).toEqual([6, 1])
  })

  it('lends its context to a nested pipeline that has none', () => {
    const who = pipeline().map((names, { name }) => [...names, name])
    const outer = pipeline().withContext({ name: 'outer' })
    expect(
      outer
        .pipe(who)
        .pipe(who.withContext({ name: 'inner' }))
        .pipe(who)([]),
    ).toEqual(['outer', 'inner', 'outer'])
  })

  it("keeps a nested catch to its own pipeline's failures", async () => {
    const inner = positive.catch(() => 'inner')
    const outer = pipeline().catch(() => 'outer')
    expect(outer.pipe(inner.map(fail('own')))(1)).toBe('inner')
    expect(outer.pipe(inner).map(fail('later'))(1)).toBe('outer')
    expect(await outer.pipe(inner).map(async () => fail('later')())(1)).toBe('outer')
  })
})
