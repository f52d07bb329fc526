import { mkdirSync, readdirSync, statSync, utimesSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileStore } from 'dunder/fs'
import { describe, expect, it, vi } from 'vitest'
import { conformance } from './conformance.ts'
import { nameOf, temporaryFolder } from './fakes.ts'

const pathOf = (folder, key) => join(folder, nameOf(key).slice(0, 2), nameOf(key))

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ name }) => name)

function leaveBehind(path, text = '') {
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(path, text)
  utimesSync(path, 1, 1)
}

describe('fileStore', () => {
  conformance(() => fileStore(join(temporaryFolder(), 'not/yet/there')))

  it('stays exact while many stores break the lock of a process that died', async () => {
    const folder = temporaryFolder()
    leaveBehind(`${pathOf(folder, 'key')}.lock`)
    const count = () => fileStore(folder).count('key', { cost: 1, limit: 5, window: 600 })
    const tallies = await Promise.all(Array.from({ length: 12 }, count))
    expect(tallies.filter(({ accepted }) => accepted)).toHaveLength(5)
  })

  it('sweeps expired and half-written files, and no others', async () => {
    const folder = temporaryFolder()
    const store = fileStore(folder)
    await store.set('kept', 'value', 600)
    utimesSync(pathOf(folder, 'kept'), 1, 1)
    await store.set('brief', 'value', 0.001)
    leaveBehind(`${pathOf(folder, 'crashed')}.new`, '{"v"')
    leaveBehind(join(folder, '00/notes.txt'))
    await vi.waitFor(async () => {
      await store.sweep()
      expect(filesIn(folder).sort()).toEqual([nameOf('kept'), 'notes.txt'])
    }, 30_000)
  })

  it('sweeps a subfolder by itself as it is used', async () => {
    const folder = temporaryFolder()
    leaveBehind(pathOf(folder, 'old'), '{"v":1,"expires":1,"value":"old"}')
    await fileStore(folder).get('old')
    await vi.waitFor(() => expect(filesIn(folder)).toEqual([]), 30_000)
  })

  it('lets only its owner read a value', async () => {
    const folder = temporaryFolder()
    await fileStore(folder).set('key', 'value', 600)
    expect(statSync(pathOf(folder, 'key')).mode & 0o077).toBe(0)
  })

  it('names a folder that it cannot use', async () => {
    const file = join(temporaryFolder(), 'a-file')
    writeFileSync(file, '')
    await expect(fileStore(file).set('key', 'value', 60)).rejects.toThrow(/ENOTDIR.*a-file/)
    expect(() => fileStore('')).toThrow('the path of a folder')
  })
})
