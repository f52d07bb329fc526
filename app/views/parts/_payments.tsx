import { raw } from 'hono/html'

// The browser connects again by itself, and says which event it saw last.
const script = `
const notice = document.getElementById('payments')
const stream = new EventSource(notice.dataset.url)
stream.addEventListener('ready', () => {
  notice.textContent ||= 'Payments show here as they arrive.'
})
stream.addEventListener('paid', ({ data }) => {
  const { number } = JSON.parse(data)
  notice.textContent = number + ' has been paid.'
  const status = document.getElementById('status-' + number)
  if (status) status.className = status.textContent = 'paid'
})
stream.onerror = () => {
  if (stream.readyState === EventSource.CLOSED) notice.textContent = 'Reload to see later payments.'
}`

/** Announces each payment that follows the one given, and marks its row in the ledger. */
export default function LivePayments({ company, after }: { company: string; after: number }) {
  const url = `/companies/${company}/payments?after=${after}`
  return (
    <>
      <p id="payments" class="source" role="status" data-url={url} />
      <script type="module">{raw(script)}</script>
    </>
  )
}
