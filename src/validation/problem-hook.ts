import { ValidationError } from '../http/errors.ts'
import { type SchemaIssue, toFieldErrors } from '../http/schema.ts'

interface HookResult {
  success: boolean
  target: string
  error?: { issues: readonly SchemaIssue[] }
}

/** What `static input` calls the parts that Hono names otherwise. */
const parts: Record<string, string> = {
  json: 'body',
  form: 'body',
  param: 'params',
  header: 'headers',
}

/**
 * A hook for `zValidator` that answers a failure with the same 422 problem as `static input`.
 *
 * @example
 * static input = { post: { use: [zValidator('json', schema, problemHook)] } }
 */
export function problemHook({ success, target, error }: HookResult): void {
  if (success) return
  throw new ValidationError(toFieldErrors(error?.issues ?? [], parts[target] ?? target))
}
