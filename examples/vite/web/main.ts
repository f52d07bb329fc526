import { createClient } from 'dunder/client'
import type { Api } from '../routes.gen.ts'

const api = createClient<Api>()
const form = document.querySelector('form') as HTMLFormElement
const output = document.querySelector('output') as HTMLOutputElement

form.addEventListener('submit', async (event) => {
  event.preventDefault()
  const fields = new FormData(form)
  const quote = await api.post('/api/products/__sku/quote', {
    params: { sku: String(fields.get('sku')) },
    body: { quantity: Number(fields.get('quantity')) },
  })
  output.value = quote.ok
    ? `$${(quote.data.total / 100).toFixed(2)}`
    : (quote.problem.errors.quantity?.[0] ?? quote.problem.title)
})

const products = await api.get('/api/products')
if (products.ok) {
  const options = products.data.map(({ name, sku }) => new Option(name, sku))
  form.querySelector('select')?.append(...options)
} else output.value = products.problem.title
