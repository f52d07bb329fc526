import { HttpController, type Input, json } from 'dunder'
import { z } from 'zod'
import { guarded } from '../../../../../app/auth.ts'
import { upload } from '../../../../../app/inputs.ts'
import { Attachment } from '../../../../../app/records.ts'
import { Attachments } from '../../../../../app/services/attachments.ts'

export default class AttachmentList extends HttpController<'/companies/__/invoices/__number/attachments'> {
  static input = {
    get: {
      ...guarded,
      summary: "List an invoice's files",
      responses: { 200: z.object({ attachments: z.array(Attachment) }) },
    },
    post: { ...guarded, summary: 'Attach a file', body: upload, responses: { 201: Attachment } },
  }

  async get() {
    return { attachments: await this.inject(Attachments).list(this.context.invoice) }
  }

  async post({ body }: Input<typeof AttachmentList.input.post>) {
    const attachment = await this.inject(Attachments).add(this.context.invoice, body.file)
    const Location = `${this.request.path}/${encodeURIComponent(attachment.name)}`
    return json(attachment, { status: 201, headers: { Location } })
  }
}
