import Layout from '../parts/_layout.tsx'
import Shell from '../parts/_shell.tsx'
import { tour } from './_tour.ts'

export default function Home({ origin }: { origin: string }) {
  return (
    <Layout title="Home">
      <h1>An invoicing service, built with Dunder</h1>
      <p class="lead">
        The folder tree is the URL tree, and the same code runs on Workers, Deno and Bun. Open a
        page, or run the lines below from the project's folder, in order.
      </p>
      <div class="grid">
        <a class="card" href="/companies/acme/ledger">
          <strong>A ledger</strong>Invoices, live payments and a CSRF-protected form.
        </a>
        <a class="card" href="/reports">
          <strong>A report</strong>A cached public page, from a module.
        </a>
        <a class="card" href="/docs">
          <strong>The API</strong>OpenAPI 3.1, made from the routes.
        </a>
      </div>
      {tour(origin).map(({ title, text, source, commands }) => (
        <section>
          <h2>{title}</h2>
          <p>{text}</p>
          {commands.map((lines) => (
            <Shell lines={lines} />
          ))}
          <code class="source">{source}</code>
        </section>
      ))}
    </Layout>
  )
}
