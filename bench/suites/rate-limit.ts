import { runInEach } from '../run-in.ts'

export default function rateLimitSuite(): void {
  runInEach(new URL('../rate-limit/requests.ts', import.meta.url))
  runInEach(new URL('../rate-limit/memory.ts', import.meta.url))
}
