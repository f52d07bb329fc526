// Timing that any runtime can load. Contenders take turns, so a noisy moment hits them all.

/** One operation. If it returns a promise, that is awaited before the next. */
export type Operation = (iteration: number) => unknown

export interface Rounds {
  rounds?: number
  /** How long each contender runs in a round. */
  milliseconds?: number
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b)
  const middle = (sorted.length - 1) / 2
  return ((sorted[Math.floor(middle)] as number) + (sorted[Math.ceil(middle)] as number)) / 2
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
  const start = performance.now()
  let count = 0
  for (let batch = 1; performance.now() - start < milliseconds; batch = Math.min(batch * 2, 256)) {
    for (const end = count + batch; count < end; count++) {
      const result = operation(count)
      if (result instanceof Promise) await result
    }
  }
  return (count * 1000) / (performance.now() - start)
}

/** Prints the first contender's rate, and its ratio to each of the others. */
export function report(workload: string, rates: Record<string, number>): void {
  const [[subject, rate], ...peers] = Object.entries(rates) as [
    [string, number],
    ...[string, number][],
  ]
  const ratios = peers.map(([name, other]) => `${(rate / other).toFixed(2)}× ${name}`)
  const own = `${subject} ${Math.round(rate).toLocaleString('en')}/s`
  console.log(`${workload.padEnd(44)} ${own.padEnd(22)} ${ratios.join('  ')}`)
}
