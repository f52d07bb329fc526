import { appendFileSync, cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import own from '../../package.json' with { type: 'json' }
import { repo } from '../support/server.ts'
import { attempt, outsideFolder, run } from './machine.ts'

const clone = outsideFolder()

describe('a fresh clone', { timeout: 180_000 }, () => {
  it('installs on its first npm start, without compiling, and again when the lock changes', async () => {
    // The real scripts, with one local package for the dependencies and no compiler among them.
    cpSync(join(repo, 'scripts'), join(clone, 'scripts'), { recursive: true })
    mkdirSync(join(clone, 'tool'))
    writeFileSync(join(clone, 'tool/package.json'), '{ "name": "tool", "version": "1.0.0" }')
    const scripts = { ...own.scripts, start: 'echo started' }
    const manifest = { type: 'module', scripts, devDependencies: { tool: 'file:tool' } }
    writeFileSync(join(clone, 'package.json'), JSON.stringify(manifest))
    await run(clone, 'npm', 'install', '--package-lock-only', '--ignore-scripts', '--no-audit')
    const start = async () => (await attempt(clone, 'npm', 'start', '--silent')).output

    expect(await start()).toMatch(/^started\nInstalling/)
    expect(existsSync(join(clone, 'node_modules/tool'))).toBe(true)
    expect(await start()).toBe('started\n')
    appendFileSync(join(clone, 'package-lock.json'), '\n')
    expect(await start()).toMatch(/^started\nInstalling/)
  })

  it.each(['start', 'start:deno', 'start:bun', 'test', 'dunder'])('sets up before %s', (name) => {
    expect(own.scripts[`pre${name}`]).toBe('npm run --silent setup')
  })
})
