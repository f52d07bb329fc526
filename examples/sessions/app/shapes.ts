import { z } from 'zod'

export const profile = z.object({ id: z.string(), name: z.string(), email: z.string() })
