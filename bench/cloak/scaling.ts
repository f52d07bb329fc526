// Cloaks and restores 100 KB and 1 MB of each text with every detector. Linear growth is 10×.
import { cpuUsage } from 'node:process'
import { createCloak, Detector } from 'dunder/cloak'

const prose = 'Order #4820017733 of 2026-03-14 has not come, and version 4.12.0 shows no status. '

const pieces: Record<string, (index: number) => string> = {
  'support messages': (index) =>
    `${prose.repeat(4)}Write to user${index}@example.com or ring (202) 555-01${10 + (index % 90)}.\n`,
  'only addresses': (index) => `user${index}@example.com `,
  'only phone numbers': (index) => `202-555-01${10 + (index % 90)}, `,
  digits: () => '4',
  dots: () => '.',
  '@': () => '@',
  letters: () => 'a',
  'digits and dots': () => '4.',
  'digits and spaces': () => '4111 ',
  'letters and @': () => 'a.a@',
  'coloured log': (index) => `\x1b[32mINFO\x1b[0m from \x1b[33m203.0.113.${index % 250}\x1b[0m\n`,
  backslashes: () => '\\',
  underscores: () => '_',
  braces: () => '{{A_',
}

function textOf(piece: (index: number) => string, length: number): string {
  const parts: string[] = []
  for (let total = 0; total < length; total += (parts.at(-1) as string).length) {
    parts.push(piece(parts.length))
  }
  return parts.join('')
}

/** Milliseconds of CPU for one round trip, which other work on the machine disturbs less than the clock. */
async function roundTrip(text: string, times: number): Promise<number> {
  const { cloak, uncloak } = createCloak({ detectors: Detector.all() })
  const start = cpuUsage()
  let [cloaked, restored] = ['', '']
  for (let count = 0; count < times; count++) {
    cloaked = await cloak(text)
    restored = await uncloak(cloaked)
  }
  const { user, system } = cpuUsage(start)
  if (restored !== text || /@example|555-01/.test(cloaked)) throw new Error('A wrong result')
  return (user + system) / 1000 / times
}

for (const [name, piece] of Object.entries(pieces)) {
  const [short, long] = [textOf(piece, 100_000), textOf(piece, 1_000_000)]
  let [small, large] = [Infinity, Infinity]
  for (let round = 0; round < 3; round++) {
    small = Math.min(small, await roundTrip(short, 4))
    large = Math.min(large, await roundTrip(long, 1))
  }
  const time = `1 MB in ${large.toFixed(0).padStart(4)} ms`
  console.log(`${name.padEnd(20)} ${time}, ${(large / small).toFixed(1)}× the time of 100 KB`)
}
