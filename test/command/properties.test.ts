import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { commandsOf } from './commands-of.ts'

const settings = { seed: 8, numRuns: 1000 }

const options = {
  text: { short: 't', multiple: true },
  count: { type: 'int', short: 'c' },
  quiet: { type: 'boolean', short: 'q' },
}
const echo = ({ args, params, rest, options }) => ({ args, params, rest, options })
const { run, data } = commandsOf((cli) => {
  cli.group('g', (group) => {
    group.command('list/limit/(:int)/name/{name}', { options }, echo)
    group.command('list/(:?number)', echo)
    group.command('copy/(:path)/{a}-{b}/(:root)', { options }, echo)
    group.command('find/(.*)', echo)
  })
})

const anyText = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.string({ unit: fc.constantFrom(...'-=/%2Fqct5."\' \n', '\ud800', '\udc00') }),
)
const likely = fc.constantFrom(
  ...'g list copy find limit limit=5 name name=x 5 -5 a-b -- - -q -t -qc --text --count=1 --no-quiet -h __proto__ constructor'.split(
    ' ',
  ),
)
const start = fc.constantFrom([], ['g'], ['g', 'list'], ['g', 'copy'], ['g', 'find'])
const anyWords = fc
  .tuple(start, fc.array(fc.oneof(likely, likely, anyText), { maxLength: 6 }))
  .map((both) => both.flat())

describe('any command line', () => {
  it.each([
    ['words', anyWords],
    ['one string', anyWords.map((words) => words.join(' '))],
  ])('given as %s, runs or is refused as a usage error', async (_, lines) => {
    const seen = new Set()
    await fc.assert(
      fc.asyncProperty(lines, async (line) => {
        const { code, out, err } = await run(line)
        seen.add(code)
        expect([code, out !== '', err !== '']).toEqual(code ? [2, false, true] : [0, true, false])
        expect(err).not.toMatch(/[^\P{Cc}\n]/u)
      }),
      settings,
    )
    expect(seen).toEqual(new Set([0, 2]))
  })

  it('hands every value over exactly as it was typed, in any order', async () => {
    const value = fc.string({ unit: 'binary', minLength: 1 })
    const order = fc.shuffledSubarray([0, 1, 2], { minLength: 3 })
    await fc.assert(
      fc.asyncProperty(fc.nat(), value, value, order, async (limit, name, text, places) => {
        const pieces = [['limit', `${limit}`], [`name=${name}`], [`--text=${text}`]]
        expect(await data(['g', 'list', ...places.flatMap((at) => pieces[at])])).toEqual({
          args: [limit],
          params: { name },
          rest: [],
          options: { text: [text], quiet: false },
        })
      }),
      settings,
    )
  })

  it('is read even with a word of a megabyte, or 200,000 words', async () => {
    expect((await run(['g', 'x'.repeat(1e6)])).code).toBe(2)
    expect((await run(['g', 'list', `--${'x'.repeat(1e6)}`])).code).toBe(2)
    const many = Array.from({ length: 200_000 }, () => 'w')
    expect((await data(['g', 'copy', 'a', 'b-c', '--', ...many])).rest).toHaveLength(200_000)
  })
})
