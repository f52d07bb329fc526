// What the API answers. Each schema is a type, a route's `returns` and a part of the OpenAPI document.
import { z } from 'zod'

/** The rows in a page of any list. */
export const pageSize = 50

export const Company = z
  .object({
    slug: z.string(),
    name: z.string(),
    // z.email() refuses some addresses that app/inputs.ts accepts, and one such row would fail a whole list.
    email: z.string().meta({ format: 'email' }),
    private: z.literal(true).optional().describe('Only a private company has it'),
  })
  .meta({ id: 'Company' })
export type Company = z.infer<typeof Company>

export const Role = z.enum(['owner', 'clerk'])
export type Role = z.infer<typeof Role>

export const Member = z
  .object({ user: z.string().describe("The subject of the member's tokens"), role: Role })
  .meta({ id: 'Member' })
export type Member = z.infer<typeof Member>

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
