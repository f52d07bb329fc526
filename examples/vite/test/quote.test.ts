import { testApp } from 'dunder/testing'
import { expect, test } from 'vitest'
import app from '../app/main.ts'

test('quotes a price in cents', async () => {
  const response = await testApp(app).request('/api/products/ink/quote', { json: { quantity: 3 } })
  expect(await response.json()).toEqual({ total: 3600 })
})
