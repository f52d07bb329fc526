import { createApp } from 'dunder'
import { HonoBase } from 'hono-4/hono-base'
import { expect, it } from 'vitest'

it('really runs on Hono 4', () => {
  expect(createApp({ routes: { root: { name: '' } } })).toBeInstanceOf(HonoBase)
})
