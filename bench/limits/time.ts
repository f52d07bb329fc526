// The time of each input at a usual size and at ten times it, and of a refusal just past each limit.
import { type Sent, send } from './app.ts'
import { type Costs, growth, isSteep } from './growth.ts'
import { growing, refused, type Shape } from './inputs.ts'

/** The fastest of several runs, in milliseconds, since other work on the machine only ever adds time. */
async function fastestOf(work: () => unknown): Promise<number> {
  const end = performance.now() + 40
  let best = Infinity
  for (let run = 0; run < 7 || performance.now() < end; run++) {
    const start = performance.now()
    await work()
    best = Math.min(best, performance.now() - start)
  }
  return best
}

function fastest([name, status, , make]: Shape, size: number): Promise<number> {
  const sent = make(size)
  return fastestOf(async () => {
    const answered = await send(sent)
    if (answered !== status) throw new Error(`${name}, of size ${size}, got ${answered}`)
  })
}

/** A steep result is measured again, as the cost of fresh pages of memory comes and goes. */
async function timesOf(shape: Shape): Promise<Costs> {
  const [, , size] = shape
  const costs = { usual: Infinity, half: Infinity, large: Infinity }
  for (let round = 0; round === 0 || (round < 3 && isSteep(costs)); round++) {
    // The large input goes first, so that the small one is not timed on cold code.
    costs.large = Math.min(costs.large, await fastest(shape, size * 10))
    costs.half = Math.min(costs.half, await fastest(shape, size * 5))
    costs.usual = Math.min(costs.usual, await fastest(shape, size))
  }
  return costs
}

function sizeOf({ path, headers = {}, body }: Sent): number {
  return path.length + Object.values(headers).join('').length + (body?.length ?? 0)
}

const ms = (time: number): string => `${time.toFixed(3).padStart(8)} ms`

for (const shape of growing) {
  const [name, , size, make] = shape
  const costs = await timesOf(shape)
  const { usual, large } = costs
  const bytes = `${sizeOf(make(size))} B`.padStart(9)
  console.log(`${name.padEnd(38)}${bytes} ${ms(usual)}, at 10× ${ms(large)} ${growth(costs)}`)
}

// How much of their growth is the engine's own.
console.log('\nJSON.parse alone')
for (const [name, , size, make] of growing.filter(
  ([name, status]) => /^JSON/.test(name) && status < 400,
)) {
  const timeAt = (times: number): Promise<number> => {
    const text = new TextDecoder().decode(make(size * times).body)
    return fastestOf(() => JSON.parse(text))
  }
  const costs = { large: await timeAt(10), half: await timeAt(5), usual: await timeAt(1) }
  console.log(`${name.padEnd(47)} ${ms(costs.usual)}, at 10× ${ms(costs.large)} ${growth(costs)}`)
}

console.log('\nRefused just past the limit')
for (const shape of refused)
  console.log(`${shape[0].padEnd(47)} ${ms(await fastest(shape, shape[2]))}`)
