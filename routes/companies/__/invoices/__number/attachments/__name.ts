import { HttpController } from 'dunder'
import { download, verifyLink } from 'dunder/download'
import { jwt } from '../../../../../../app/auth.ts'
import { Attachments } from '../../../../../../app/services/attachments.ts'

const bytes = { type: 'application/octet-stream' }

export default class OneAttachment extends HttpController<'/companies/__/invoices/__number/attachments/__name'> {
  static input = {
    get: {
      summary: 'Download a file, or a range of it',
      description: 'A signed link stands in for the token.',
      security: ['bearer'],
      responses: { 200: bytes, 206: bytes },
    },
  }

  async enter() {
    const { request, env } = this
    // A link is signed for one path and for reading, so it opens nothing below this file.
    if (request.query('signature')) await verifyLink(request, { secret: env.LINK_SECRET })
    else await jwt.authenticate(this)
    return { file: await this.inject(Attachments).open(this.inherited.invoice, this.params.name) }
  }

  get() {
    return download(this.request, this.context.file, { filename: this.params.name })
  }
}
