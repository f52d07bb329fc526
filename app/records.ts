// What the API answers. Each schema is both a type and a part of the OpenAPI document.
import { z } from 'zod'

export const Company = z
  .object({ slug: z.string(), name: z.string(), email: z.email() })
  .meta({ id: 'Company' })
export type Company = z.infer<typeof Company>

export const Invoice = z
  .object({
    number: z.string(),
    company: z.string(),
    description: z.string(),
    amount: z.int().describe('In cents'),
    currency: z.string(),
    due: z.iso.date(),
    status: z.enum(['open', 'overdue', 'paid']),
  })
  .meta({ id: 'Invoice' })
export type Invoice = z.infer<typeof Invoice>

export const Attachment = z.object({ name: z.string(), size: z.int() }).meta({ id: 'Attachment' })
export type Attachment = z.infer<typeof Attachment>
