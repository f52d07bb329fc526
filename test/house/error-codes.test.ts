import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { HttpError } from 'dunder'
import { describe, expect, it } from 'vitest'
import { repo } from '../support/server.ts'
import { nodesOf, parseFile, readTree } from './modules.ts'

/** Snake-case strings in src/ that belong to other people's formats. */
const notCodes = new Set([
  'event_id',
  'event_type',
  'insufficient_scope',
  'invalid_token',
  'node_modules',
  'ssl_check',
  'url_verification',
])

/**
 * The codes that a file names. One may reach its error through a variable, so every snake-case
 * string counts, beside whatever is written as the value of `code`.
 */
function codesIn(path, source) {
  const nodes = [...nodesOf(parseFile(path, source).program)]
  return nodes.flatMap((node) => {
    if (node.type === 'StringLiteral') {
      return /^[a-z]+(_[a-z\d]+)+$/.test(node.value) && !notCodes.has(node.value) ? node.value : []
    }
    if (node.type !== 'ObjectProperty' || node.key.name !== 'code') return []
    if (node.value.type === 'TemplateLiteral') return expand(node.value, nodes, path)
    return node.value.type === 'StringLiteral' ? node.value.value : []
  })
}

/** What a template gives, where its one variable is declared as a union of strings. */
function expand({ quasis: [head, tail], expressions }, nodes, path) {
  const declared = nodes.find((node) => node.name === expressions[0]?.name && node.typeAnnotation)
  const choices = declared?.typeAnnotation.typeAnnotation.types
  if (expressions.length !== 1 || !choices) throw new Error(`${path}: write the code out in full`)
  return choices.map(({ literal }) => head.value.cooked + literal.value + tail.value.cooked)
}

const defaults = Array.from({ length: 200 }, (_, at) => new HttpError(400 + at)).filter(
  ({ code, status }) => code !== `http_${status}`,
)
const given = new Set([
  ...defaults.map(({ code }) => code),
  ...Object.entries(readTree(join(repo, 'src'))).flatMap(([path, source]) => codesIn(path, source)),
])

const page = readFileSync(join(repo, 'docs/errors.md'), 'utf8')
const rows = [...page.matchAll(/^\| `(\w+)` +\| (.+?) +\|/gm)]
const listed = rows.map(([, code]) => code)

describe('docs/errors.md', () => {
  it('lists every code that the source can give', () => {
    expect([...given].filter((code) => !listed.includes(code))).toEqual([])
  })

  it('lists no code that is gone', () => {
    expect(listed.filter((code) => !given.has(code))).toEqual([])
  })

  it('lists each code once, in alphabetical order', () => {
    expect(listed).toEqual([...new Set(listed)].sort())
  })

  it('gives each default code its status', () => {
    const statuses = Object.fromEntries(rows.map(([, code, status]) => [code, status]))
    expect(statuses).toMatchObject(
      Object.fromEntries(defaults.map(({ code, status }) => [code, `${status}`])),
    )
  })
})

it('finds a code however the source writes it, but not in a comment', () => {
  const source = `
    /** @example throw new HttpError(402, '', { code: 'in_comment' }) */
    const kept = 'in_variable'
    const plain = { code: 'single' }
    const built = (fault: 'early' | 'late') => ({ code: \`came_\${fault}\` })`
  expect(codesIn('sample.ts', source)).toEqual(['in_variable', 'single', 'came_early', 'came_late'])
})
