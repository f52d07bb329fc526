import { HttpController, json } from 'dunder'
import { z } from 'zod'
import { bearer } from '../../../../../app/guards.ts'
import { Attachment } from '../../../../../app/records.ts'
import { Attachments } from '../../../../../app/services/attachments.ts'

// A `body` schema would read the whole form first, so the form is only described.
const form = {
  type: 'object',
  properties: { file: { type: 'string', contentMediaType: 'application/octet-stream' } },
  required: ['file'],
}

export default class AttachmentList extends HttpController<'/companies/__/invoices/__number/attachments'> {
  static input = {
    get: {
      summary: "List an invoice's files",
      guards: [bearer],
      returns: z.object({ attachments: z.array(Attachment) }),
    },
    post: {
      summary: 'Attach a file',
      guards: [bearer],
      openapi: {
        requestBody: { required: true, content: { 'multipart/form-data': { schema: form } } },
      },
      returns: Attachment,
      responses: {
        201: 'The attachment',
        409: 'The invoice has a file of that name',
        413: 'The form is over 10 MiB',
        415: 'The body is not a form',
        422: 'The file is missing or too large, or its name is too long',
      },
    },
  }

  async get() {
    return { attachments: await this.inject(Attachments).list(this.context.invoice) }
  }

  async post() {
    const attachment = await this.inject(Attachments).add(this.context.invoice, this.request)
    const Location = `${this.request.path}/${encodeURIComponent(attachment.name)}`
    return json(attachment, { status: 201, headers: { Location } })
  }
}
