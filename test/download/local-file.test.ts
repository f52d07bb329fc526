import * as fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { xAccelRedirect } from 'dunder/download'
import { fileHandle, localFile } from 'dunder/fs'
import fc from 'fast-check'
import { afterAll, describe, expect, it, vi } from 'vitest'
import { ask } from './requests.ts'

const folder = fs.mkdtempSync(join(tmpdir(), 'dunder-local-'))
const root = join(folder, 'root')
const write = (path, content) => fs.writeFileSync(join(root, path), content)
const replace = (path, content) => {
  write('next', content)
  fs.renameSync(join(root, 'next'), join(root, path))
}
afterAll(() => fs.rmSync(folder, { recursive: true }))

fs.mkdirSync(join(root, 'sub'), { recursive: true })
fs.mkdirSync(join(folder, 'root-private'))
write('sub/a..b.txt', 'inside')
write('%2e%2e', 'inside')
write('../root-private/secret', 'outside')
fs.symlinkSync('sub/a..b.txt', join(root, 'alias.txt'))
fs.symlinkSync('../root-private/secret', join(root, 'out-file'))
fs.symlinkSync('../root-private', join(root, 'out'))
fs.symlinkSync('loop', join(root, 'loop'))
fs.symlinkSync('root', join(folder, 'current'))

describe('localFile', () => {
  it.each(['sub/a..b.txt', '/sub/./a..b.txt', 'alias.txt', '%2e%2e'])('serves %s', async (path) => {
    for (const base of [root, `${root}/`, pathToFileURL(root), join(folder, 'current')]) {
      expect(await (await ask(localFile(base, path))).text()).toBe('inside')
    }
  })

  it.each([
    ...[
      'missing',
      '',
      '.',
      'sub',
      'loop',
      'alias.txt\0',
      'alias.txt/x',
      'x'.repeat(5000),
      undefined,
    ],
    ...['../root-private/secret', '..\\root-private\\secret', '%2e%2e/root-private/secret'],
    ...['../root/alias.txt', 'out-file', 'out/secret', join(folder, 'root-private/secret')],
  ])('answers case %# with a 404 that names no path', async (path) => {
    expect(await (await ask(localFile(root, path))).json()).toMatchObject({
      status: 404,
      code: 'file_not_found',
      detail: 'There is no such file',
    })
  })

  it('gives a file inside the root or a 404 for any path', async () => {
    const unit = fc.constantFrom(
      '..',
      '.',
      '/',
      '/',
      '\\',
      'out',
      'sub',
      'secret',
      'root-private',
      'alias.txt',
      '\0',
      '\ud800',
    )
    const property = fc.asyncProperty(fc.string({ unit, maxLength: 6 }), async (path) => {
      expect(await (await ask(localFile(root, path))).text()).toMatch(/^inside$|file_not_found/)
    })
    await fc.assert(property, { seed: 6, numRuns: 500 })
  })

  it('rejects a missing root', () => {
    expect(() => localFile('', 'a')).toThrow('needs the folder')
  })

  it('offloads by the root as it was spelled, under the name that was asked for', async () => {
    const current = join(folder, 'current')
    const offload = xAccelRedirect({ [current]: '/protected' })
    const { headers } = await ask(localFile(current, 'alias.txt'), { offload })
    expect(headers.get('X-Accel-Redirect')).toBe('/protected/sub/a..b.txt')
    expect(headers.get('Content-Disposition')).toBe('attachment; filename="alias.txt"')
  })

  it('gives a new tag to a replacement of the same size and date', async () => {
    const tagOf = async (content) => {
      replace('same', content)
      fs.utimesSync(join(root, 'same'), 1000, 1000)
      return (await ask(localFile(root, 'same'))).headers.get('ETag')
    }
    expect(await tagOf('old')).not.toBe(await tagOf('new'))
  })

  it('finishes the old version of a replaced file, and does not delete the new one', async () => {
    write('report', 'old')
    const response = await ask(localFile(root, 'report'), { deleteAfterSend: true })
    replace('report', 'newer')
    expect(await response.text()).toBe('old')
    expect(fs.readFileSync(join(root, 'report'), 'utf8')).toBe('newer')
  })

  it.each([2_000_000, 10])('breaks off when overwritten in place with %i bytes', async (size) => {
    write('big', Buffer.alloc(2_000_000, 'a'))
    fs.utimesSync(join(root, 'big'), 1000, 1000)
    const reader = (await ask(localFile(root, 'big'))).body.getReader()
    await reader.read()
    write('big', Buffer.alloc(size, 'b'))
    await expect(reader.read()).rejects.toMatchObject({ code: 'file_changed' })
  })
})

describe('fileHandle', () => {
  it('sends a range of an open file, wherever its cursor is, and closes it', async () => {
    const handle = await fs.promises.open(join(root, 'alias.txt'))
    await handle.read(Buffer.alloc(4))
    const response = await ask(fileHandle(handle), { headers: { Range: 'bytes=2-' } })
    expect(await response.text()).toBe('side')
    expect(handle.fd).toBe(-1)
  })

  it('closes the file of a response that is dropped unread, and not before', async () => {
    setFlagsFromString('--expose-gc')
    const collectGarbage = runInNewContext('gc')
    const opened = () => fs.promises.open(join(root, 'alias.txt'))
    const [dropped, kept] = [await opened(), await opened()]
    const { body } = await ask(fileHandle(kept), { chunkSize: 1 })
    await ask(fileHandle(dropped), { chunkSize: 1 }).then(() => {})
    await vi.waitFor(() => {
      collectGarbage()
      expect(dropped.fd).toBe(-1)
    }, 30_000)
    expect(await new Response(body).text()).toBe('inside')
  })
})
