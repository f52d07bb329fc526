import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { projectOf } from '../support/project.ts'
import { repo } from '../support/server.ts'

const dunder = (...args) => projectOf({}).dunder(...args)

describe('the dunder tool', () => {
  it.each([[[]], [['--help']]])('lists its commands when given %j', (args) => {
    const { status, stdout } = dunder(...args)
    expect(status).toBe(0)
    expect(stdout).toMatch(/^ {2}build +Write routes\.gen\.ts/m)
    expect(stdout).toMatch(/^ {2}routes +List the routes/m)
  })

  it("shows a command's options without running it", () => {
    const { status, stdout } = dunder('build', '-h')
    expect(status).toBe(0)
    expect(stdout.match(/--\w+/g)).toEqual(
      expect.arrayContaining(['--routes', '--out', '--precedence', '--watch']),
    )
  })

  it.each([[['--version']], [['build', '-v']]])('prints its version when given %j', (args) => {
    const { version } = JSON.parse(readFileSync(join(repo, 'package.json'), 'utf8'))
    expect(dunder(...args).stdout).toBe(`${version}\n`)
  })

  it.each([
    [['biuld'], 'There is no command "biuld".'],
    [['constructor'], 'There is no command "constructor".'],
    [['build', '--wacth'], '--wacth'],
    [['build', '--out'], '--out'],
    [['build', 'stray'], 'stray'],
  ])('refuses %j with the usage and exit code 2', (args, cause) => {
    const { status, stdout, stderr } = dunder(...args)
    expect([status, stdout]).toEqual([2, ''])
    expect(stderr.split('\n')[0]).toContain(cause)
    expect(stderr).toContain('Usage: dunder')
  })
})
