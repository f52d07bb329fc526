import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { projectOf } from './support/project.ts'
import { repo } from './support/server.ts'
import { typeCheck } from './support/types.ts'

const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(repo, 'docs')).map((name) => `docs/${name}`),
]

/** A block whose first line is `// examples/some/file.ts` quotes that file, which test/examples/ runs. */
const quotation = /^```\w+\n(?:\/\/|#) (examples\/\S+)\n([\s\S]*?)^```/gm

/**
 * A page's examples as the files of one app. A block whose first line is `// some/file.ts` is that
 * file (a JSON block names it after the language); any other `ts` block is a module of its own.
 * What the examples take for granted is declared in comments: `<!-- given … -->` holds globals,
 * and `<!-- given some/file.ts … -->` a whole file.
 */
function examplesOf(page) {
  const files = {}
  const blocks = page
    .replace(quotation, '')
    .matchAll(/^```(tsx?|json)(?: (\S+))?\n([\s\S]*?)^```/gm)
  for (const [index, [, language, title, code]] of [...blocks].entries()) {
    const name = title ?? /^\/\/ (\S+\.tsx?)(?=:|\n)/.exec(code)?.[1]
    if (name in files) throw new Error(`Two examples are both ${name}`)
    if (name) files[name] = code
    else if (language === 'json') JSON.parse(code)
    else files[`example-${index}.${language}`] = `${code}\nexport {}\n`
  }
  for (const [index, [, name, code]] of [
    ...page.matchAll(/<!-- given(?: (\S+))?\n([\s\S]*?)-->/g),
  ].entries()) {
    files[name ?? `given-${index}.ts`] = name ? code : `declare global {\n${code}}\nexport {}\n`
  }
  return files
}

describe.each(pages)('%s', (path) => {
  const page = readFileSync(join(repo, path), 'utf8')

  it('has examples that build and type-check', () => {
    const { root, dunder } = projectOf({ 'routes/.keep': '', ...examplesOf(page) })
    const { status, stderr } = dunder('build')
    expect(status, stderr).toBe(0)
    expect(typeCheck(`${root}/**/*`)).toBe('')
  })

  for (const [, file, code] of page.matchAll(quotation)) {
    it(`quotes ${file} as it is`, () => {
      expect(readFileSync(join(repo, file), 'utf8')).toContain(code)
    })
  }

  it('links only to files and headings that exist', () => {
    const links = [...proseOf(page).matchAll(/\]\((?!https?:)([^)]+)/g)].map(([, link]) => link)
    const isDead = (link) => {
      const [name, anchor] = link.split('#')
      const file = name ? join(repo, dirname(path), name) : join(repo, path)
      return (
        !existsSync(file) || (anchor && !anchorsOf(readFileSync(file, 'utf8')).includes(anchor))
      )
    }
    expect(links.filter(isDead)).toEqual([])
  })
})

it('lists every page in the README', () => {
  const readme = readFileSync(join(repo, 'README.md'), 'utf8')
  expect(pages.slice(1).filter((path) => !readme.includes(`](${path}`))).toEqual([])
})

function proseOf(page) {
  return page.replace(/```[\s\S]*?```|`[^`\n]*`/g, '')
}

function anchorsOf(page) {
  const headings = page.replace(/```[\s\S]*?```/g, '').matchAll(/^#+ (.*)/gm)
  return [...headings].map(([, text]) =>
    text
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  )
}
