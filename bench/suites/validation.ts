import { runInEach } from '../run-in.ts'

/** A ten-field object, against Zod as it runs in a Workers request: with no generated code. */
export default function validation(): void {
  runInEach(new URL('../validation/ten-fields.ts', import.meta.url))
}
