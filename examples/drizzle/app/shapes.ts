import { z } from 'zod'

export const note = z.object({ id: z.int(), text: z.string() })
export const draft = z.object({ text: z.string().trim().min(1).max(10_000) })
export const page = z.object({ after: z.coerce.number().int().min(0).default(0) })
