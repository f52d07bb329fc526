// Timing that any runtime can load. Contenders take turns, so a noisy moment hits them all.

/** One operation. If it returns a promise, that is awaited before the next. */
export interface Operation {
  (iteration: number): unknown
  /** Makes what the next iterations use up, while the clock stands still. */
  prepare?(from: number, count: number): void
}

export interface Rounds {
  rounds?: number
  /** How long each contender runs in a round. */
  milliseconds?: number
}

/** The value that a share of the values lies below. */
export function quantile(values: number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b)
  const place = (sorted.length - 1) * share
  return ((sorted[Math.floor(place)] as number) + (sorted[Math.ceil(place)] as number)) / 2
}

export function median(values: number[]): number {
  return quantile(values, 0.5)
}

/** Each contender's median operations a second, after two rounds of warming up. */
export async function compare(
  contenders: Record<string, Operation>,
  { rounds = 9, milliseconds = 80 }: Rounds = {},
): Promise<Record<string, number>> {
  const runs = Object.entries(contenders).map(([name, operation]) => ({
    name,
    operation,
    rates: [] as number[],
  }))
  for (let round = -2; round < rounds; round++) {
    for (const { operation, rates } of round % 2 ? runs : runs.toReversed()) {
      const rate = await measure(operation, milliseconds)
      if (round >= 0) rates.push(rate)
    }
  }
  return Object.fromEntries(runs.map(({ name, rates }) => [name, median(rates)]))
}

async function measure(operation: Operation, milliseconds: number): Promise<number> {
  let spent = 0
  let count = 0
  for (let batch = 1; spent < milliseconds; batch = Math.min(batch * 2, 256)) {
    operation.prepare?.(count, batch)
    const start = performance.now()
    for (const end = count + batch; count < end; count++) {
      const result = operation(count)
      if (result instanceof Promise) await result
    }
    spent += performance.now() - start
  }
  return (count * 1000) / spent
}

/** Prints the first contender's rate, and its ratio to each of the others. */
export function report(workload: string, rates: Record<string, number>): void {
  const [[subject, rate], ...peers] = Object.entries(rates) as [
    [string, number],
    ...[string, number][],
  ]
  const ratios = peers.map(([name, other]) => `${(rate / other).toFixed(2)}× ${name}`)
  const own = `${subject} ${Math.round(rate).toLocaleString('en')}/s`
  console.log(`${workload.padEnd(44)} ${own.padEnd(28)} ${ratios.join('  ')}`)
}
