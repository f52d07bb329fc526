import { raw } from 'hono/html'
import type { Child } from 'hono/jsx'
import { style } from './_style.ts'

// The button is useless without this script, so the script is what shows it.
const copyButtons = `
for (const button of document.querySelectorAll('.shell button')) {
  button.hidden = !navigator.clipboard
  button.onclick = async () => {
    await navigator.clipboard.writeText(button.previousElementSibling.textContent)
    button.textContent = 'Copied'
    setTimeout(() => { button.textContent = 'Copy' }, 1500)
  }
}`

export default function Layout({ title, children }: { title: string; children: Child }) {
  return (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width" />
        <title>{title} · Dunder invoicing</title>
        <link rel="icon" href="data:," />
        <style>{raw(style)}</style>
      </head>
      <body>
        <nav>
          <a href="/" class="brand">
            <span aria-hidden="true">__</span> Dunder invoicing
          </a>
          <a href="/companies/acme/ledger">Ledger</a>
          <a href="/reports">Report</a>
          <a href="/docs">API</a>
        </nav>
        <main>{children}</main>
        <script>{raw(copyButtons)}</script>
      </body>
    </html>
  )
}
