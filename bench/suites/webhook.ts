import { runInEach } from '../run-in.ts'

export default function webhook(): void {
  runInEach(new URL('../webhook/verify.ts', import.meta.url))
}
