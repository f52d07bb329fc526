import { describe, expect, it } from 'vitest'
import { budget, oneRouteApp, weigh } from '../bench/size/one-route.ts'

describe('a one-route app, bundled', () => {
  const weight = weigh('size/test', oneRouteApp)

  it('answers', async () => {
    const { default: app } = await import(weight.file)
    expect(await (await app.request('/')).text()).toBe('Hello')
  })

  it('is at most 33 KiB minified and gzipped, Hono included', () => {
    expect(budget).toBe(33_792)
    expect(weight.gzipped).toBeLessThanOrEqual(budget)
  })

  it('holds no optional module and no package but Hono and the multipart parser', () => {
    const core =
      /^(?:src\/index\.ts$|src\/(?:app|core|http|match|primitives|routing\/files)\/|src\/routing\/load-class\.ts$|node_modules\/(?:hono|multipasta)\/|bench\/\.work\/)/
    const optional =
      /^src\/(?:http\/(?:address|proxies|parameters)|core\/services\/services|match\/patterns\/parse)\.ts$/
    const paths = weight.modules.map(([path]) => path)
    expect(paths).toContain('src/app/create-app.ts')
    expect(paths.filter((path) => !core.test(path) || optional.test(path))).toEqual([])
  })
})
