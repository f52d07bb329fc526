import assert from 'node:assert/strict'
import { testApp } from 'dunder/testing'
import app from '../app/main.ts'

Deno.test('greets whoever the path names', async () => {
  const response = await testApp(app).request('/hello/ada')
  assert.equal(response.status, 200)
  assert.deepEqual(await response.json(), { message: 'Hello, ada' })
})
