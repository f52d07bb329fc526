import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { projectOf } from '../support/project.ts'
import { repo } from '../support/server.ts'
import { describeApi } from './describe-api.ts'
import { entryPoints, readTree } from './modules.ts'

describe('the public API', () => {
  it('is as committed; after a change that you mean, run `npm run api:update`', async () => {
    const { root } = projectOf({})
    execFileSync(process.execPath, [join(repo, 'scripts/build.js'), root], { encoding: 'utf8' })
    // Only the files that `dunder build` writes import dunder/generated.
    const supported = entryPoints.filter(([specifier]) => specifier !== 'dunder/generated')
    await expect(describeApi(readTree(root), supported)).toMatchFileSnapshot('public-api.txt')
  })
})

describe('the description of an API', () => {
  const describeFiles = (files) => describeApi(files, [['shop', 'index']])
  const shop = {
    'index.d.ts': "export { Cart as Basket, type Price } from './cart.ts';",
    'cart.d.ts': `import type { Context } from 'hono';
import type { Item } from './item.ts';
/** A cart. */
export declare class Cart {
    #private;
    private total;
    '~wrap'(internal: Internal): void;
    /** Adds. */
    add(item: Item, hono: Context): import("./item.ts").Receipt;
}
export type Price = number;
export type Internal = 1;`,
    'item.d.ts': 'export type Item = string;\nexport type Receipt = boolean;',
  }

  it('holds the exports and what they reach, and nothing private', () => {
    expect(describeFiles(shop)).toBe(`# shop

Basket = Cart
type Price

# Declarations

import { Context } from 'hono';
class Cart {
    add(item: Item, hono: Context): Receipt;
}
type Item = string;
type Price = number;
type Receipt = boolean;
`)
  })

  it('stays the same when a file moves or a comment changes', () => {
    const moved = {
      'index.d.ts': shop['index.d.ts'],
      'cart.d.ts': shop['cart.d.ts'].replaceAll('./item', './a/b').replace('Adds', 'Puts in'),
      'a/b.d.ts': shop['item.d.ts'],
    }
    expect(describeFiles(moved)).toBe(describeFiles(shop))
  })
})
