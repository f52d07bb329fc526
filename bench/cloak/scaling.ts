// Cloaks and restores 100 KB and 1 MB of each text with every detector. Linear growth is 10×.
import { createCloak, Detector } from 'dunder/cloak'
import { median } from '../measure.ts'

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
  braces: () => '{{A_',
}

function textOf(piece: (index: number) => string, length: number): string {
  const parts: string[] = []
  for (let total = 0; total < length; total += (parts.at(-1) as string).length) {
    parts.push(piece(parts.length))
  }
  return parts.join('')
}

async function roundTrip(text: string): Promise<number> {
  const { cloak, uncloak } = createCloak({ detectors: Detector.all() })
  const start = performance.now()
  const cloaked = await cloak(text)
  const restored = await uncloak(cloaked)
  const elapsed = performance.now() - start
  if (restored !== text || /@example|555-01/.test(cloaked)) throw new Error('A wrong result')
  return elapsed
}

for (const [name, piece] of Object.entries(pieces)) {
  const [small, large] = [textOf(piece, 100_000), textOf(piece, 1_000_000)]
  await roundTrip(small)
  const rounds: { small: number; large: number }[] = []
  for (let round = 0; round < 3; round++) {
    rounds.push({ small: await roundTrip(small), large: await roundTrip(large) })
  }
  const time = median(rounds.map(({ large }) => large))
  const growth = time / median(rounds.map(({ small }) => small))
  console.log(
    `${name.padEnd(20)} 1 MB in ${time.toFixed(0).padStart(5)} ms, ${growth.toFixed(1)}× 100 KB`,
  )
}
