import { HttpController } from 'dunder'
import { expect, it } from 'vitest'
import { appOf } from '../support/app.ts'

class Names extends HttpController {
  async post() {
    const fields = Object.entries(await this.request.body())
    return fields.map(([field, { name, extension }]) => [field, name, extension])
  }
}

const app = appOf({ '/': Names })
const disposition = 'Content-Disposition: form-data; name="doc"'
const send = async (head, boundary = 'b') => {
  const body = Buffer.from(`--${boundary}\r\n${head}\r\n\r\n%PDF\xe9\r\n--${boundary}--`, 'latin1')
  const headers = { 'Content-Type': `multipart/form-data; boundary=${boundary}` }
  return (await app.request('/', { method: 'POST', headers, body })).json()
}

it.each([
  ['; filename="the %22final%22 plan.pdf"', 'the "final" plan.pdf'],
  ['; filename="a%20b%25%0D%0A.pdf"', 'a%20b%25.pdf'],
  ['; filename="the \\"final\\" plan.pdf"', 'the "final" plan.pdf'],
  ['; filename="a \\"b\\"; name=c.pdf"', 'a "b"; name=c.pdf'],
  ['; filename="the "final" plan.pdf"', 'the "final" plan.pdf'],
  ['; filename="C:\\Users\\ada\\plan.pdf"', 'plan.pdf'],
  ['; filename="C:\\\\Users\\\\plan.pdf"', 'plan.pdf'],
  ['; filename=my plan.pdf', 'my plan.pdf'],
  [';\r\n\tFILENAME="plan.pdf"', 'plan.pdf'],
  [
    `; filename="=?utf-8?B?csOpc3Vtw6kucGRm?="; filename*=utf-8''r%C3%A9sum%C3%A9.pdf`,
    'résumé.pdf',
  ],
  ['; filename="=?iso-8859-1?Q?mon_r=E9?= =?iso-8859-1?q?sum=E9.pdf?="', 'mon résumé.pdf'],
  ['; filename="=?what.pdf"', '=?what.pdf'],
  ["; filename*=UTF-8''r%C3%A9sum%C3%A9.pdf", 'résumé.pdf'],
  ["; filename*=iso-8859-1'fr'..%2Fr%E9sum%E9.pdf", 'résumé.pdf'],
  ['\r\nContent-Type: application/pdf; name="plan.pdf"', 'plan.pdf'],
])('a part with %j is the upload %s', async (rest, name) => {
  expect(await send(disposition + rest)).toEqual([['doc', name, 'pdf']])
})

it.each([
  [`Content-Type: application/pdf; name="x.pdf"\r\n${disposition}`, 'doc'],
  ['Content-Disposition: form-data; name="a%22b"', 'a"b'],
  ['Content-Disposition: form-data; name="a\\"', 'a\\'],
])('a part with %j is the field %s', async (head, field) => {
  expect(await send(`${head}; filename="plan.pdf"`)).toEqual([[field, 'plan.pdf', 'pdf']])
})

it.each([
  [
    `${disposition}\r\nContent-Type: application/pdf`,
    'The text is not valid utf-8; declare its charset, or add the missing filename if doc is a file',
  ],
  [
    `${disposition}; filename*=utf-8''%E9`,
    'A form part has no filename, and its filename* is invalid',
  ],
  ['Content-Type: application/pdf; name="plan.pdf"', 'A form part has no name'],
])('a part with %j is refused', async (head, detail) => {
  expect(await send(head)).toMatchObject({ status: 400, code: 'malformed_input', detail })
})

it("a part's headers may take 16 KiB, and a boundary 70 characters", async () => {
  const head = `${disposition}; filename=a`
  // The line breaks before and after the headers count.
  expect(await send(head.padEnd(16_384 - 6), 'b'.repeat(70))).toEqual([['doc', 'a', '']])
  expect((await send(head.padEnd(16_384 - 5))).detail).toBe(
    "A form part's headers are over 16384 bytes",
  )
  expect((await send(head, 'b'.repeat(71))).detail).toBe(
    "The form's boundary is over 70 characters",
  )
})
