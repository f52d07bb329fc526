// What the API and the forms accept. The types of `body` and `query` are inferred from these rules.
import type { Scope } from 'dunder'
import { Rule, validator } from 'dunder/validation'
import { Connection } from './database/connection.ts'

const database = (scope: Scope): Connection => scope.inject(Connection)
const page = 'integer|min:1|max:1000000|default:1'

export const paging = validator({ page })
export const invoiceSearch = validator({ page, status: 'anyOf:open,overdue,paid' })

const paymentOrder = 'integer|min:0'

export const paymentsQuery = validator({ after: paymentOrder })
export const paymentsHeaders = validator({ 'last-event-id': paymentOrder })

const name = 'required|string|maxLength:100'

export const newCompany = validator(
  {
    slug: 'required|maxLength:40|slug|unique:companies,slug',
    name,
    email: 'required|email|unique:companies,email',
    private: Rule.boolean(),
  },
  { database },
)

// A company may keep its own address.
const ignore = ({ request }: Scope): string | undefined => request.segments[1]

export const companyChanges = validator(
  {
    name,
    email: ['required|email', Rule.unique('companies', 'email', { ignore, idColumn: 'slug' })],
  },
  { database },
)

export const memberName = validator({ user: 'required|string|maxLength:200' })
export const memberRole = validator({ role: 'required|anyOf:owner,clerk' })

const invoice = {
  number: [
    'required|string|maxLength:20|unique:invoices,number',
    Rule.regex(/^[A-Z\d][A-Z\d-]*$/, '{field} must be capitals, digits and dashes'),
  ],
  description: 'required|string|maxLength:200',
  currency: 'required|string|exists:currencies,code',
  due: ['required|date', Rule.length(10, '{field} must be a day, such as 2030-12-31')],
} as const

export const newInvoice = validator(
  { ...invoice, amount: 'required|integer|min:1|max:99999999' },
  { database },
)

/** People type 12.50 where programs send 1250. */
export const invoiceForm = validator(
  { ...invoice, amount: 'required|decimal:2|min:0.01|max:999999.99' },
  {
    database,
    labels: {
      number: 'Number',
      description: 'Description',
      amount: 'Amount',
      currency: 'Currency',
      due: 'Due date',
    },
  },
)
