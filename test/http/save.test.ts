import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { saveToR2 } from 'dunder/cloudflare'
import { saveFile } from 'dunder/fs'
import { afterEach, beforeEach, describe, expect, it } from 'vitest'

const streamOf = (...chunks) => ReadableStream.from(chunks.map((chunk) => Buffer.from(chunk)))

async function* breaking(first) {
  yield Buffer.from(first)
  throw new Error('reset')
}

describe('saveFile', () => {
  let outer
  let root
  beforeEach(() => {
    outer = mkdtempSync(join(tmpdir(), 'dunder-save-'))
    root = join(outer, 'root')
  })
  afterEach(() => rmSync(outer, { recursive: true }))

  it('makes the folders, and replaces a file only with a whole one', async () => {
    await saveFile(root, 'a/b.txt', streamOf('first'))
    expect(await saveFile(root, 'a/b.txt', streamOf('sec', 'ond'))).toEqual({ size: 6 })
    const half = ReadableStream.from(breaking('half'))
    await expect(saveFile(root, 'a/b.txt', half)).rejects.toThrow('reset')
    expect(readFileSync(join(root, 'a/b.txt'), 'utf8')).toBe('second')
    expect(readdirSync(join(root, 'a'))).toEqual(['b.txt'])
  })

  it.each(['../a', 'a/../../b', '..\\a', '/a', '', '.', 'a/', 'a\0', 'é'.repeat(128), 'out/new/a'])(
    'refuses the path %j, and writes nothing',
    async (path) => {
      mkdirSync(root)
      symlinkSync(outer, join(root, 'out'))
      await expect(saveFile(root, path, streamOf('x'))).rejects.toMatchObject({ status: 400 })
      expect([readdirSync(outer), readdirSync(root)]).toEqual([['root'], ['out']])
    },
  )
})

describe('saveToR2', () => {
  const piece = 5 * 1024 * 1024
  const options = { httpMetadata: { contentType: 'text/plain' } }
  const recorder = () => {
    const calls = []
    const note = async (...call) => void calls.push(call)
    const bucket = {
      put: (key, bytes, given) => note('put', key, bytes.length, given),
      async createMultipartUpload(key, given) {
        await note('create', key, given)
        return {
          uploadPart: (number, bytes) => note('part', number, bytes.length),
          complete: (parts) => note('complete', parts.length),
          abort: () => note('abort'),
        }
      },
    }
    return { bucket, calls }
  }

  it('puts a small stream in one call', async () => {
    const { bucket, calls } = recorder()
    await saveToR2(bucket, 'k', streamOf('a', 'bc'), options)
    expect(calls).toEqual([['put', 'k', 3, options]])
  })

  it('sends pieces of one size, as R2 demands', async () => {
    const { bucket, calls } = recorder()
    await saveToR2(bucket, 'k', streamOf('a', Buffer.alloc(2 * piece)), options)
    expect(calls).toEqual([
      ['create', 'k', options],
      ['part', 1, piece],
      ['part', 2, piece],
      ['part', 3, 1],
      ['complete', 3],
    ])
  })

  it('drops the pieces when the stream fails', async () => {
    const { bucket, calls } = recorder()
    const half = ReadableStream.from(breaking(Buffer.alloc(piece + 1)))
    await expect(saveToR2(bucket, 'k', half)).rejects.toThrow('reset')
    expect(calls.map(([name]) => name)).toEqual(['create', 'part', 'abort'])
  })

  it('names a missing binding', async () => {
    await expect(saveToR2(undefined, 'k', streamOf())).rejects.toThrow('Check r2_buckets')
  })
})
