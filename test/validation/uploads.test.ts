import { detectType, Rule, validator } from 'dunder/validation'
import { build } from 'esbuild'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { repo } from '../support/server.ts'

const pdf = (name) => new File(['%PDF-1.7\n'], name, { type: 'image/png' })
const gif = new File(['GIF89a\x01\0\x01\0'], 'a.gif')

describe('detectType', () => {
  it('believes the content, not the name or the claimed type', async () => {
    expect(await detectType(pdf('a.png'))).toEqual({ mime: 'application/pdf', extension: 'pdf' })
  })

  it.each([[''], ['<script>alert(1)</script>']])('knows no type for %j', async (content) => {
    expect(await detectType(new Blob([content]))).toBeUndefined()
  })

  it('gives a type or nothing for any damaged file', async () => {
    const starts = ['504b0304', '89504e470d0a1a0a', '1f8b08', '494433', '1a45dfa3', '49492a00']
    const property = fc.asyncProperty(
      fc.constantFrom(...starts),
      fc.uint8Array({ maxLength: 200 }),
      async (start, rest) => {
        const found = await detectType(new Blob([Buffer.from(start, 'hex'), rest]))
        return found === undefined || found.mime.includes('/')
      },
    )
    await fc.assert(property, { seed: 1, numRuns: 300 })
  })

  it('is bundled only where it is imported', async () => {
    const bundle = async (names) => {
      const contents = `export { ${names} } from './src/validation/index.ts'`
      const stdin = { contents, resolveDir: repo }
      const { outputFiles } = await build({ stdin, bundle: true, write: false, format: 'esm' })
      return outputFiles[0].text
    }
    expect(await bundle('validator, Rule')).not.toContain('application/pdf')
    expect(await bundle('detectType')).toContain('application/pdf')
  })
})

describe('upload rules', () => {
  it.each([
    ['file', gif, undefined],
    [Rule.file(), 'a.gif', 'a must be a file'],
    ['maxFileSize:10|minFileSize:10', gif, undefined],
    [Rule.maxFileSize(9), gif, 'a must be at most 9 bytes'],
    [Rule.minFileSize(11), gif, 'a must be at least 11 bytes'],
    ['fileType:application/pdf,image/*', gif, undefined],
    ['fileType:image/*', pdf('a.png'), 'a must be a file of type image/*'],
    [
      Rule.fileType(['text/plain']),
      new File(['a\0'], 'a.txt'),
      'a must be a file of type text/plain',
    ],
    ['extension:pdf', pdf('A.PDF'), undefined],
    [Rule.extension(['pdf']), pdf('a.pdf.exe'), 'a must have the extension pdf'],
    ['object', gif, 'a must be an object'],
  ])('under %j, give the right verdict (%#)', async (rules, a, message) => {
    const { errors } = await validator({ a: rules }, { detectType }).validate({ a })
    expect(errors.a?.[0]).toBe(message)
  })
})

describe('fileType, for a text format', () => {
  const rows = 'name,town\r\nZoë,Tromsø\r\n'
  const utf16 = Buffer.from(`\ufeff${rows}`, 'utf16le')
  const excel = 'application/vnd.ms-excel'
  const svg = '<svg xmlns="http://www.w3.org/2000/svg"/>'

  it.each([
    ['text/csv', rows, 'a.csv', 'text/csv', true],
    ['text/csv', rows, 'A.CSV', excel, true],
    ['text/csv', rows, 'blob', 'text/csv;charset=utf-8', true],
    ['text/csv', `\ufeff${rows}`, 'a.csv', '', true],
    ['text/csv', Buffer.from(rows, 'latin1'), 'a.csv', excel, true],
    ['text/csv', utf16, 'a.csv', excel, true],
    ['text/csv', Buffer.from(utf16).swap16(), 'a.csv', excel, true],
    ['text/csv', 'BMI,age\n22,40\n', 'a.csv', excel, true],
    ['text/csv', '%PDF-1.7\n', 'a.csv', 'text/csv', false],
    ['text/csv', 'PK\x03\x04', 'a.csv', excel, false],
    ['text/csv', '{\\rtf1 a}', 'a.csv', excel, false],
    ['text/csv', '<!DOCTYPE html>', 'a.csv', excel, false],
    ['text/csv', rows, 'a.txt', 'text/plain', false],
    ['application/pdf,text/plain', 'a', 'a.txt', '', true],
    ['application/json', '{}', 'a.json', '', true],
    ['text/x-python', 'pass', 'a.py', 'text/x-python', true],
    ['text/calendar', 'a', 'a.ics', 'text/calendar', false],
    ['text/*', rows, 'a.csv', excel, true],
    ['text/*', '<p>', 'a.html', 'text/html', false],
    ['image/svg+xml', `<?xml version="1.0"?>${svg}`, 'a.svg', '', true],
    ['image/*', svg, 'a.svg', 'image/svg+xml', false],
    ['image/png', 'a', 'a.png', 'image/png', false],
  ])('%s gives the right verdict (%#)', async (types, content, name, type, expected) => {
    const form = validator({ a: `fileType:${types}` }, { detectType })
    expect((await form.validate({ a: new File([content], name, { type }) })).ok).toBe(expected)
  })
})
