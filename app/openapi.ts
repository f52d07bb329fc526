import type { OpenApiOptions } from 'dunder/openapi'

export default {
  info: {
    title: 'Dunder invoicing',
    version: '1.1.0',
    description:
      'Companies, their members, their invoices and the files attached to them. In a path, param1 is the slug of a company.',
  },
  under: {
    // Pages and the webhook are no part of the API.
    '/': { hidden: true },
    '/companies': { hidden: false, responses: { 429: 'Too many requests' } },
    '/companies/{slug}/ledger': { hidden: true },
  },
} satisfies OpenApiOptions
