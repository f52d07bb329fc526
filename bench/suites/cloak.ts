import { runInEach } from '../run-in.ts'

/** Whether the time to cloak and restore a text grows in step with its length. */
export default function cloakSuite(): void {
  runInEach(new URL('../cloak/scaling.ts', import.meta.url))
}
