import { testApp } from 'dunder/testing'
import { expect, test } from 'vitest'
import app from '../app/main.ts'

test('greets whoever the path names', async () => {
  const response = await testApp(app).request('/hello/ada')
  expect(response.status).toBe(200)
  expect(await response.json()).toEqual({ message: 'Hello, ada' })
})
