import { money } from '../../money.ts'
import { type Company, type Invoice, pageSize } from '../../records.ts'
import Field, { type Draft } from '../parts/_field.tsx'
import Layout from '../parts/_layout.tsx'
import LivePayments from '../parts/_payments.tsx'

interface FormProps {
  user: string | undefined
  currencies: string[]
  /** The CSRF token. */
  token: string
  draft: Draft | undefined
}

interface Props extends FormProps {
  company: Company
  invoices: Invoice[]
  page: number
  lastPayment: number
}

export default function Ledger({ company, invoices, page, lastPayment, ...form }: Props) {
  return (
    <Layout title={company.name}>
      <h1>{company.name}</h1>
      <p class="lead">
        {company.email}
        {company.private && ' · Only its members see this company.'}
      </p>
      <LivePayments company={company.slug} after={lastPayment} />
      <div class="card">{invoices.length ? <Table invoices={invoices} /> : 'No invoices.'}</div>
      <p>
        {page > 1 && <a href={`?page=${page - 1}`}>Newer</a>}{' '}
        {invoices.length === pageSize && <a href={`?page=${page + 1}`}>Older</a>}
      </p>
      <h2>New invoice</h2>
      {form.user ? (
        <Form {...form} />
      ) : (
        <p>
          <a href={`/sign-in?company=${company.slug}`}>Sign in</a> to add one.
        </p>
      )}
    </Layout>
  )
}

function Table({ invoices }: { invoices: Invoice[] }) {
  return (
    <table class="ledger">
      <thead>
        <tr>
          <th>Number</th>
          <th>Description</th>
          <th>Due</th>
          <th>Status</th>
          <th class="sum">Amount</th>
        </tr>
      </thead>
      <tbody>
        {invoices.map((invoice) => (
          <tr>
            <td class="number">{invoice.number}</td>
            <td>{invoice.description}</td>
            <td>
              <time>{invoice.due}</time>
            </td>
            <td class={invoice.status} id={`status-${invoice.number}`}>
              {invoice.status}
            </td>
            <td class="sum">{money(invoice)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  )
}

function Form({ user, currencies, token, draft }: FormProps) {
  return (
    <>
      <form method="post" class="card">
        <input type="hidden" name="csrf" value={token} />
        <div class="grid">
          <Field name="number" label="Number" placeholder="INV-2001" draft={draft} />
          <Field name="description" label="Description" draft={draft} />
          <Field name="due" label="Due date" type="date" draft={draft} />
          <Field name="amount" label="Amount" placeholder="12.50" draft={draft} />
          <Field name="currency" label="Currency" choices={currencies} draft={draft} />
        </div>
        <button type="submit">Add invoice</button>
      </form>
      <form method="post" action="/sign-out" class="source">
        <input type="hidden" name="csrf" value={token} />
        Signed in as {user}.{' '}
        <button type="submit" class="plain">
          Sign out
        </button>
      </form>
    </>
  )
}
